package dev.telltale.internal.weaver.annotation;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodNode;

/**
 * Puts one decorator round a method. Advice may run the body many times, so the body moves to a private method, and the
 * method itself keeps its name, modifiers and annotations and only calls the advice.
 */
final class DecoratorLayer {
    static final String RUNTIME = "dev/telltale/internal/decorator/Decoration";

    private static final Handle LINK = new Handle(
            Opcodes.H_INVOKESTATIC,
            RUNTIME,
            "link",
            "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;"
                    + "Ljava/lang/invoke/MethodHandle;Ljava/lang/Class;I[Ljava/lang/String;)Ljava/lang/invoke/CallSite;",
            false);

    private DecoratorLayer() {}

    /** @param depth which decorator of the method this is, counted from the body */
    static void add(
            ClassNode owner, MethodNode method, List<String> parameterNames, AnnotationResolver.Use use, int depth) {
        int line = MethodDebugInfo.firstLine(method);
        boolean isStatic = (method.access & Opcodes.ACC_STATIC) != 0;
        MethodNode inner = moveBody(method, method.name + "$decorated" + depth);
        owner.methods.add(inner);

        Label start = new Label();
        Label end = new Label();
        method.visitLabel(start);
        if (line > 0) {
            method.visitLineNumber(line, start);
        }
        int slot = 0;
        if (isStatic) {
            method.visitInsn(Opcodes.ACONST_NULL);
        } else {
            method.visitVarInsn(Opcodes.ALOAD, slot);
            method.visitLocalVariable("this", "L" + owner.name + ";", null, start, end, slot++);
        }
        Type[] types = Type.getArgumentTypes(method.desc);
        for (int i = 0; i < types.length; i++) {
            method.visitVarInsn(types[i].getOpcode(Opcodes.ILOAD), slot);
            method.visitLocalVariable(parameterNames.get(i), types[i].getDescriptor(), null, start, end, slot);
            slot += types[i].getSize();
        }
        List<Object> constants = new ArrayList<>();
        constants.add(new Handle(
                isStatic ? Opcodes.H_INVOKESTATIC : Opcodes.H_INVOKESPECIAL,
                owner.name,
                inner.name,
                inner.desc,
                (owner.access & Opcodes.ACC_INTERFACE) != 0));
        constants.add(Type.getObjectType(use.type().replace('.', '/')));
        constants.add(use.repeat());
        constants.addAll(parameterNames);
        method.visitInvokeDynamicInsn(
                method.name, "(Ljava/lang/Object;" + method.desc.substring(1), LINK, constants.toArray());
        method.visitInsn(Type.getReturnType(method.desc).getOpcode(Opcodes.IRETURN));
        method.visitLabel(end);
        method.maxLocals = slot;
    }

    private static MethodNode moveBody(MethodNode from, String name) {
        int kept = from.access & (Opcodes.ACC_STATIC | Opcodes.ACC_STRICT);
        MethodNode to = new MethodNode(kept | Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC, name, from.desc, null, null);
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
}
