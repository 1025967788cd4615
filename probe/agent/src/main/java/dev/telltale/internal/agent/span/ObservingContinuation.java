package dev.telltale.internal.agent.span;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Generates the continuation that reports when a suspended call ends, once for each copy of Kotlin.
 *
 * <p>It must extend {@code ContinuationImpl}. Kotlin hands only those to the coroutine's dispatcher, so with a plain proxy
 * a function that ends in another suspending call would go on on the wrong thread.
 */
final class ObservingContinuation {
    static final String NAME = "dev.telltale.internal.woven.ObservingContinuation";
    static final String LISTENER = "listener";

    private static final String PARENT = "kotlin/coroutines/jvm/internal/ContinuationImpl";
    private static final String CONTINUATION = "Lkotlin/coroutines/Continuation;";
    private static final String CONSUMER = "java/util/function/Consumer";

    private static final ClassValue<Constructor<?>> CONSTRUCTORS = new ClassValue<>() {
        @Override
        protected Constructor<?> computeValue(Class<?> type) {
            try {
                Class<?> parent = Class.forName(PARENT.replace('/', '.'), false, type.getClassLoader());
                return parent == type ? define(parent.getClassLoader()).getConstructors()[0] : get(parent);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        }
    };

    private ObservingContinuation() {}

    /** The constructor takes the continuation to resume, and a consumer of the {@code kotlin.Result}. */
    static Constructor<?> constructorFor(Class<?> continuationType) {
        return CONSTRUCTORS.get(continuationType);
    }

    /** The loader is of a JDK class, because Kotlin's classes keep it, and must not keep the agent. */
    private static Class<?> define(ClassLoader kotlin) throws ReflectiveOperationException {
        byte[] bytes = generate();
        Method defineClass =
                ClassLoader.class.getDeclaredMethod("defineClass", String.class, byte[].class, int.class, int.class);
        defineClass.setAccessible(true);
        return (Class<?>) defineClass.invoke(new URLClassLoader(new URL[0], kotlin), NAME, bytes, 0, bytes.length);
    }

    private static byte[] generate() {
        String self = NAME.replace('.', '/');
        String consumer = "L" + CONSUMER + ";";
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, self, null, PARENT, null);
        writer.visitField(Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL, LISTENER, consumer, null, null);

        // super(continuation); this.listener = listener;
        MethodVisitor code =
                writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "(" + CONTINUATION + consumer + ")V", null, null);
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitMethodInsn(Opcodes.INVOKESPECIAL, PARENT, "<init>", "(" + CONTINUATION + ")V", false);
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitVarInsn(Opcodes.ALOAD, 2);
        code.visitFieldInsn(Opcodes.PUTFIELD, self, LISTENER, consumer);
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);

        // listener.accept(result); throwOnFailure(result); return result;
        code = writer.visitMethod(
                Opcodes.ACC_PUBLIC, "invokeSuspend", "(Ljava/lang/Object;)Ljava/lang/Object;", null, null);
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitFieldInsn(Opcodes.GETFIELD, self, LISTENER, consumer);
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitMethodInsn(Opcodes.INVOKEINTERFACE, CONSUMER, "accept", "(Ljava/lang/Object;)V", true);
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitMethodInsn(Opcodes.INVOKESTATIC, "kotlin/ResultKt", "throwOnFailure", "(Ljava/lang/Object;)V", false);
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitInsn(Opcodes.ARETURN);
        code.visitMaxs(0, 0);
        return writer.toByteArray();
    }
}
