package dev.telltale.internal.weaver.annotation;

import dev.telltale.internal.weaver.AdviceWriter;
import dev.telltale.internal.weaver.MethodAdvice;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * The code of {@code @Traced} in a suspend function. It replaces the continuation with one that ends the span.
 *
 * @param resumeOnly whether the method is the separate body of a function, whose span another method starts
 */
record TracedSuspendAdvice(TracedOptions options, String location, SuspendFunction function, boolean resumeOnly)
        implements MethodAdvice {
    private static final String RUNTIME = TracedAdvice.RUNTIME;
    private static final String OBJECT = "Ljava/lang/Object;";
    private static final Handle LINK = new Handle(
            Opcodes.H_INVOKESTATIC,
            RUNTIME,
            "linkSuspend",
            "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;Ljava/lang/Class;"
                    + "[Ljava/lang/String;)Ljava/lang/invoke/CallSite;",
            false);

    @Override
    public void enter(AdviceWriter code) {
        List<Object> constants = new ArrayList<>(List.of(function.continuation()));
        constants.addAll(TracedAdvice.settings(options, location));
        function.pushLabel(code, () -> code.frame(Opcodes.INTEGER));
        code.visitInvokeDynamicInsn("site", "()" + OBJECT, LINK, constants.toArray());
        code.visitVarInsn(Opcodes.ALOAD, function.slot());
        code.invokeStatic(RUNTIME, resumeOnly ? "resumeStep" : "openStep", "(I" + OBJECT + OBJECT + ")" + OBJECT);
        if (resumeOnly) {
            return;
        }
        Label off = new Label();
        code.visitInsn(Opcodes.DUP);
        code.visitJumpInsn(Opcodes.IFNULL, off);
        TracedAdvice.putArguments(code, options);
        code.visitInsn(Opcodes.DUP);
        code.visitVarInsn(Opcodes.ALOAD, function.slot());
        code.push(options.recordsResult() ? 1 : 0);
        code.invokeStatic(RUNTIME, "startStep", "(" + OBJECT + OBJECT + "Z)" + OBJECT);
        code.visitTypeInsn(Opcodes.CHECKCAST, function.continuation().getInternalName());
        code.visitVarInsn(Opcodes.ASTORE, function.slot());
        code.visitLabel(off);
        code.frame("java/lang/Object");
    }

    @Override
    public void returned(AdviceWriter code) {
        code.copyResultUnderState();
        code.invokeStatic(RUNTIME, "stepReturned", "(" + OBJECT + OBJECT + ")V");
    }

    @Override
    public void thrown(AdviceWriter code) {
        code.invokeStatic(RUNTIME, "stepThrew", "(Ljava/lang/Throwable;" + OBJECT + ")V");
    }
}
