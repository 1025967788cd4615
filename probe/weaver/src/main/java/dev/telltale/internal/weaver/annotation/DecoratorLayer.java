package dev.telltale.internal.weaver.annotation;

import dev.telltale.internal.weaver.AdviceWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodNode;

/**
 * Puts one decorator around a method. Advice may run the body many times, so the body moves to a private method, and the
 * method itself keeps its name, modifiers and annotations and only calls the advice.
 */
final class DecoratorLayer {
    static final String RUNTIME = "dev/telltale/internal/decorator/Decoration";

    private DecoratorLayer() {}

    /**
     * @param depth which decorator of the method this is, counted from the body
     * @param suspend null unless the method is a suspend function
     */
    static void add(
            ClassNode owner,
            MethodNode method,
            List<String> parameterNames,
            AnnotationResolver.Use use,
            int depth,
            @Nullable SuspendFunction suspend) {
        int line = MethodDebugInfo.firstLine(method);
        MethodNode inner = moveBody(owner, method, depth);

        Label start = new Label();
        Label end = new Label();
        method.visitLabel(start);
        if (line > 0) {
            method.visitLineNumber(line, start);
        }
        if (suspend != null && suspend.stateMachine() != null) {
            skipAdviceWhenResumed(owner, method, inner, suspend);
        }
        if (isStatic(method)) {
            method.visitInsn(Opcodes.ACONST_NULL);
        }
        loadThisAndArguments(method);
        method.visitInvokeDynamicInsn(
                method.name,
                "(Ljava/lang/Object;" + method.desc.substring(1),
                bootstrap(suspend == null ? "link" : "linkSuspend"),
                linkConstants(owner, inner, parameterNames, use));
        method.visitInsn(Type.getReturnType(method.desc).getOpcode(Opcodes.IRETURN));
        method.visitLabel(end);

        int slot = 0;
        if (!isStatic(method)) {
            method.visitLocalVariable("this", "L" + owner.name + ";", null, start, end, slot++);
        }
        Type[] types = Type.getArgumentTypes(method.desc);
        for (int i = 0; i < types.length; i++) {
            String name = i < parameterNames.size() ? parameterNames.get(i) : "$completion";
            method.visitLocalVariable(name, types[i].getDescriptor(), null, start, end, slot);
            slot += types[i].getSize();
        }
        method.maxLocals = slot;
    }

    private static Handle bootstrap(String name) {
        return new Handle(
                Opcodes.H_INVOKESTATIC,
                RUNTIME,
                name,
                "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;"
                        + "Ljava/lang/invoke/MethodHandle;Ljava/lang/Class;I[Ljava/lang/String;)Ljava/lang/invoke/CallSite;",
                false);
    }

    static Object[] linkConstants(
            ClassNode owner, MethodNode inner, List<String> parameterNames, AnnotationResolver.Use use) {
        List<Object> constants = new ArrayList<>();
        int kind = isStatic(inner) ? Opcodes.H_INVOKESTATIC : Opcodes.H_INVOKESPECIAL;
        constants.add(new Handle(kind, owner.name, inner.name, inner.desc, isInterface(owner)));
        constants.add(Type.getObjectType(use.type().replace('.', '/')));
        constants.add(use.repeat());
        constants.addAll(parameterNames);
        return constants.toArray();
    }

    /** Moves a method's code to a new private method of the class, and returns that. */
    static MethodNode moveBody(ClassNode owner, MethodNode from, int depth) {
        int access =
                (from.access & (Opcodes.ACC_STATIC | Opcodes.ACC_STRICT)) | Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC;
        MethodNode to = new MethodNode(access, from.name + "$decorated" + depth, from.desc, null, null);
        owner.methods.add(to);
        to.instructions = from.instructions;
        to.tryCatchBlocks = from.tryCatchBlocks;
        to.localVariables = from.localVariables;
        to.visibleLocalVariableAnnotations = from.visibleLocalVariableAnnotations;
        to.invisibleLocalVariableAnnotations = from.invisibleLocalVariableAnnotations;
        to.maxLocals = from.maxLocals;
        from.instructions = new InsnList();
        from.tryCatchBlocks = new ArrayList<>();
        from.localVariables = new ArrayList<>();
        from.visibleLocalVariableAnnotations = null;
        from.invisibleLocalVariableAnnotations = null;
        return to;
    }

    private static void skipAdviceWhenResumed(
            ClassNode owner, MethodNode method, MethodNode inner, SuspendFunction suspend) {
        Object[] locals = AdviceWriter.entryLocals(owner.name, method);
        Label newCall = new Label();
        suspend.pushLabel(
                method,
                () -> method.visitFrame(Opcodes.F_NEW, locals.length, locals, 1, new Object[] {Opcodes.INTEGER}));
        method.visitJumpInsn(Opcodes.IFGE, newCall);
        loadThisAndArguments(method);
        int opcode = isStatic(method) ? Opcodes.INVOKESTATIC : Opcodes.INVOKESPECIAL;
        method.visitMethodInsn(opcode, owner.name, inner.name, inner.desc, isInterface(owner));
        method.visitInsn(Opcodes.ARETURN);
        method.visitLabel(newCall);
        method.visitFrame(Opcodes.F_NEW, locals.length, locals, 0, new Object[0]);
    }

    private static void loadThisAndArguments(MethodNode method) {
        int slot = 0;
        if (!isStatic(method)) {
            method.visitVarInsn(Opcodes.ALOAD, slot++);
        }
        for (Type type : Type.getArgumentTypes(method.desc)) {
            method.visitVarInsn(type.getOpcode(Opcodes.ILOAD), slot);
            slot += type.getSize();
        }
    }

    private static boolean isStatic(MethodNode method) {
        return (method.access & Opcodes.ACC_STATIC) != 0;
    }

    private static boolean isInterface(ClassNode owner) {
        return (owner.access & Opcodes.ACC_INTERFACE) != 0;
    }
}
