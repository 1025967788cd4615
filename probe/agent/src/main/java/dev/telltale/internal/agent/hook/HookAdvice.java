package dev.telltale.internal.agent.hook;

import dev.telltale.internal.weaver.AdviceWriter;
import dev.telltale.internal.weaver.MethodAdvice;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Calls the hook class. It boxes only what the site will look at. */
public record HookAdvice(int id, EntryHook site) implements MethodAdvice {
    @Override
    public void enter(AdviceWriter code) {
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
        if (site.wantsResult() || code.returnType().getSort() >= Type.ARRAY) {
            code.copyResultUnderState();
        } else {
            code.visitInsn(Opcodes.ACONST_NULL);
            code.visitInsn(Opcodes.SWAP);
        }
        code.invokeStatic(HookTable.CLASS, "returned", "(Ljava/lang/Object;Ljava/lang/Object;)V");
    }

    @Override
    public void thrown(AdviceWriter code) {
        code.invokeStatic(HookTable.CLASS, "thrown", "(Ljava/lang/Throwable;Ljava/lang/Object;)V");
    }
}
