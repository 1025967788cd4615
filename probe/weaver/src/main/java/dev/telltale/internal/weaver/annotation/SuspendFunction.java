package dev.telltale.internal.weaver.annotation;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * The method of a Kotlin suspend function. After each suspension, Kotlin calls it again with its own state machine as the
 * continuation, and with the sign bit of the machine's {@code label} set.
 *
 * @param continuation the type of the last parameter
 * @param slot the local variable of that parameter
 * @param stateMachine the internal name of the state machine's class; null if the method is never called to resume
 */
record SuspendFunction(
        Type continuation, int slot, @Nullable String stateMachine) {
    /** Call this before any weaving changes the method. Returns null if the last parameter is not a continuation. */
    static @Nullable SuspendFunction of(MethodNode method) {
        if (!method.desc.endsWith("kotlin/coroutines/Continuation;)Ljava/lang/Object;")) {
            return null;
        }
        Type[] parameters = Type.getArgumentTypes(method.desc);
        int receiver = (method.access & Opcodes.ACC_STATIC) == 0 ? 0 : 1;
        int slot = (Type.getArgumentsAndReturnSizes(method.desc) >> 2) - receiver - 1;
        boolean declaredInSource = method.localVariables != null
                && method.localVariables.stream().anyMatch(local -> local.index == slot && !local.name.startsWith("$"));
        return declaredInSource
                ? null
                : new SuspendFunction(parameters[parameters.length - 1], slot, stateMachine(method));
    }

    static boolean returnsUnit(MethodNode method) {
        return method.signature != null && method.signature.endsWith("<-Lkotlin/Unit;>;)Ljava/lang/Object;");
    }

    /** The static method that holds the body of an open suspend function. Kotlin resumes that method directly. */
    static Optional<MethodNode> separateBody(ClassNode owner, MethodNode method) {
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof MethodInsnNode call && call.name.equals(method.name + "$suspendImpl")) {
                return owner.methods.stream()
                        .filter(body -> body.name.equals(call.name) && body.desc.equals(call.desc))
                        .findFirst();
            }
        }
        return Optional.empty();
    }

    /**
     * Pushes an int that is negative if this call resumes the function. The stack must be empty.
     *
     * @param frameWithInt declares the stack map frame for a stack of one int
     */
    void pushLabel(MethodVisitor code, Runnable frameWithInt) {
        if (stateMachine == null) {
            code.visitInsn(Opcodes.ICONST_0);
            return;
        }
        Label done = new Label();
        code.visitVarInsn(Opcodes.ALOAD, slot);
        code.visitTypeInsn(Opcodes.INSTANCEOF, stateMachine);
        code.visitInsn(Opcodes.DUP);
        code.visitJumpInsn(Opcodes.IFEQ, done);
        code.visitInsn(Opcodes.POP);
        code.visitVarInsn(Opcodes.ALOAD, slot);
        code.visitTypeInsn(Opcodes.CHECKCAST, stateMachine);
        code.visitFieldInsn(Opcodes.GETFIELD, stateMachine, "label", "I");
        code.visitLabel(done);
        frameWithInt.run();
    }

    private static @Nullable String stateMachine(MethodNode method) {
        String tested = null;
        for (AbstractInsnNode instruction : method.instructions) {
            if (tested == null && instruction.getOpcode() == Opcodes.INSTANCEOF) {
                tested = ((TypeInsnNode) instruction).desc;
            } else if (instruction instanceof FieldInsnNode field
                    && field.name.equals("label")
                    && field.desc.equals("I")
                    && field.owner.equals(tested)
                    && field.getNext() instanceof LdcInsnNode signBit
                    && signBit.cst.equals(Integer.MIN_VALUE)) {
                return tested;
            }
        }
        return null;
    }
}
