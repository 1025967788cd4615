package dev.telltale.internal.agent.hook;

import dev.telltale.internal.weaver.AdviceWriter;
import dev.telltale.internal.weaver.MethodAdvice;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Calls the hook class. It boxes only what the site will look at. */
public record HookAdvice(int id, EntryHook site) implements MethodAdvice {
    @Override
    public void enter(AdviceWriter code) {
        if (site instanceof DirectHook direct) {
            enterDirectly(code, direct.argument());
            return;
        }
        if (site.wantsArguments()) {
            code.loadArguments();
        } else {
            code.visitInsn(Opcodes.ACONST_NULL);
        }
        int lastSlot = site.replacedLastArgumentSlot();
        for (int i = 0; i < site.replacedArguments() + (lastSlot >= 0 ? 1 : 0); i++) {
            code.visitInsn(Opcodes.DUP);
        }
        code.loadThis();
        code.push(id);
        code.invokeStatic(HookTable.CLASS, "enter", "([Ljava/lang/Object;Ljava/lang/Object;I)Ljava/lang/Object;");
        for (int i = 0; i < site.replacedArguments(); i++) {
            storeArgument(code, i, 1 + i);
        }
        if (lastSlot >= 0) {
            storeArgument(code, code.argumentTypes().length - 1, lastSlot);
        }
    }

    /** Looks the hook up in the woven method itself. In the hook class, all hooks share one call site, which is not inlined. */
    private void enterDirectly(AdviceWriter code, int argument) {
        String action = "java/util/function/BinaryOperator";
        Label none = new Label();
        Label done = new Label();
        code.visitFieldInsn(Opcodes.GETSTATIC, HookTable.CLASS, "sites", "[Ljava/lang/Object;");
        code.visitInsn(Opcodes.DUP);
        code.visitInsn(Opcodes.ARRAYLENGTH);
        code.push(id);
        code.visitJumpInsn(Opcodes.IF_ICMPLE, none);
        code.push(id);
        code.visitInsn(Opcodes.AALOAD);
        code.visitInsn(Opcodes.DUP);
        code.visitTypeInsn(Opcodes.INSTANCEOF, action);
        code.visitJumpInsn(Opcodes.IFEQ, none);
        code.visitTypeInsn(Opcodes.CHECKCAST, action);
        code.loadThis();
        if (argument == DirectHook.NO_ARGUMENT) {
            code.visitInsn(Opcodes.ACONST_NULL);
        } else {
            code.loadArgument(argument);
        }
        code.visitMethodInsn(
                Opcodes.INVOKEINTERFACE,
                action,
                "apply",
                "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;",
                true);
        code.visitJumpInsn(Opcodes.GOTO, done);
        code.visitLabel(none);
        code.frame("java/lang/Object");
        code.visitInsn(Opcodes.POP);
        code.visitInsn(Opcodes.ACONST_NULL);
        code.visitLabel(done);
        code.frame("java/lang/Object");
    }

    /** Uses up one copy of the array of arguments, which lies under the hook's state on the stack. */
    private static void storeArgument(AdviceWriter code, int index, int slot) {
        code.visitInsn(Opcodes.SWAP);
        code.push(index);
        code.visitInsn(Opcodes.AALOAD);
        code.visitTypeInsn(Opcodes.CHECKCAST, code.argumentTypes()[index].getInternalName());
        code.visitVarInsn(Opcodes.ASTORE, slot);
    }

    @Override
    public void returned(AdviceWriter code) {
        if (site.replacesResult()) {
            replaceResult(code);
            return;
        }
        if (site.wantsResult() || code.returnType().getSort() >= Type.ARRAY) {
            code.copyResultUnderState();
        } else {
            code.visitInsn(Opcodes.ACONST_NULL);
            code.visitInsn(Opcodes.SWAP);
        }
        code.invokeStatic(HookTable.CLASS, "returned", "(Ljava/lang/Object;Ljava/lang/Object;)V");
    }

    /** The state is a function or null. No branch may be written here, so the identity function stands in for null. */
    private static void replaceResult(AdviceWriter code) {
        String function = "java/util/function/Function";
        code.visitMethodInsn(Opcodes.INVOKESTATIC, function, "identity", "()L" + function + ";", true);
        code.invokeStatic(
                "java/util/Objects", "requireNonNullElse", "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;");
        code.visitInsn(Opcodes.SWAP);
        code.visitMethodInsn(
                Opcodes.INVOKEINTERFACE, function, "apply", "(Ljava/lang/Object;)Ljava/lang/Object;", true);
        code.visitTypeInsn(Opcodes.CHECKCAST, code.returnType().getInternalName());
    }

    @Override
    public void thrown(AdviceWriter code) {
        code.invokeStatic(HookTable.CLASS, "thrown", "(Ljava/lang/Throwable;Ljava/lang/Object;)V");
    }
}
