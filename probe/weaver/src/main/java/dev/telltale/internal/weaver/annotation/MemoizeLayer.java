package dev.telltale.internal.weaver.annotation;

import dev.telltale.internal.weaver.AdviceWriter;
import dev.telltale.internal.weaver.BodyWrapper;
import dev.telltale.internal.weaver.MethodAdvice;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Weaves {@code @Memoize} around the body in place, so that a recursive method uses one stack frame for each level, as a
 * hand-written cache does. A private copy of the body serves the advice that a test may put in the cache's place.
 */
final class MemoizeLayer implements MethodAdvice {
    private static final String RUNTIME = DecoratorLayer.RUNTIME;
    private static final String OBJECT = "Ljava/lang/Object;";
    private static final Handle LINK = new Handle(
            Opcodes.H_INVOKESTATIC,
            RUNTIME,
            "linkMemoize",
            "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodType;"
                    + "Ljava/lang/invoke/MethodHandle;Ljava/lang/Class;I[Ljava/lang/String;)Ljava/lang/invoke/CallSite;",
            false);

    private final MethodNode method;
    private final Object[] linkConstants;
    private final int missSlot;

    private MemoizeLayer(MethodNode method, Object[] linkConstants) {
        this.method = method;
        this.linkConstants = linkConstants;
        this.missSlot = method.maxLocals;
    }

    /** @param depth which decorator of the method this is, counted from the body */
    static void add(
            ClassNode owner, MethodNode method, List<String> parameterNames, AnnotationResolver.Use use, int depth) {
        MethodNode duplicate = new MethodNode(method.access, method.name, method.desc, null, null);
        method.accept(duplicate);
        MethodNode copy = DecoratorLayer.moveBody(owner, duplicate, depth);
        Object[] constants = DecoratorLayer.linkConstants(owner, copy, parameterNames, use);
        BodyWrapper.wrap(owner.name, owner.version, method, new MemoizeLayer(method, constants));
    }

    @Override
    public void enter(AdviceWriter code) {
        List<Object> constants = new ArrayList<>();
        constants.add(Type.getMethodType("(" + OBJECT + method.desc.substring(1)));
        constants.addAll(List.of(linkConstants));
        code.visitInvokeDynamicInsn(method.name, "()" + OBJECT, LINK, constants.toArray());
        code.loadThis();
        code.loadArguments();
        code.invokeStatic(RUNTIME, "lookUp", "(" + OBJECT + OBJECT + "[" + OBJECT + ")" + OBJECT);
        Label miss = new Label();
        code.visitInsn(Opcodes.DUP);
        code.invokeStatic(RUNTIME, "isMiss", "(" + OBJECT + ")Z");
        code.visitJumpInsn(Opcodes.IFNE, miss);
        castToReturnType(code);
        code.visitInsn(code.returnType().getOpcode(Opcodes.IRETURN));
        code.visitLabel(miss);
        code.frame("java/lang/Object");
    }

    @Override
    public void returned(AdviceWriter code) {
        code.visitInsn(Opcodes.POP);
        code.box(code.returnType());
        code.visitVarInsn(Opcodes.ALOAD, missSlot);
        code.invokeStatic(RUNTIME, "computed", "(" + OBJECT + OBJECT + ")" + OBJECT);
        castToReturnType(code);
    }

    @Override
    public void thrown(AdviceWriter code) {
        code.invokeStatic(RUNTIME, "failed", "(" + OBJECT + ")V");
        code.visitInsn(Opcodes.POP);
    }

    private static void castToReturnType(AdviceWriter code) {
        Type type = code.returnType();
        String box = AdviceWriter.boxClass(type);
        code.visitTypeInsn(Opcodes.CHECKCAST, box == null ? type.getInternalName() : box);
        if (box != null) {
            code.visitMethodInsn(
                    Opcodes.INVOKEVIRTUAL, box, type.getClassName() + "Value", "()" + type.getDescriptor(), false);
        }
    }
}
