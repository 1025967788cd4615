package dev.telltale.internal.weaver.annotation;

import dev.telltale.internal.weaver.AdviceWriter;
import dev.telltale.internal.weaver.MethodAdvice;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;

/** The code of {@code @Traced}. Its settings are constants of an {@code invokedynamic}, so the class gains no field or initialiser. */
final class TracedAdvice implements MethodAdvice {
    static final String RUNTIME = "dev/telltale/internal/traced/Tracing";

    private static final String OBJECT = "Ljava/lang/Object;";
    private static final Handle LINK = new Handle(
            Opcodes.H_INVOKESTATIC,
            RUNTIME,
            "link",
            "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;[Ljava/lang/String;)"
                    + "Ljava/lang/invoke/CallSite;",
            false);

    private final TracedOptions options;
    private final String location;
    private final int callSlot;
    private final Iterator<List<LocalVariableNode>> localsAtReturns;

    TracedAdvice(TracedOptions options, MethodNode method, String location) {
        this.options = options;
        this.location = location;
        this.callSlot = method.maxLocals;
        this.localsAtReturns = MethodDebugInfo.atReturns(method).iterator();
    }

    @Override
    public void enter(AdviceWriter code) {
        Label off = new Label();
        code.visitInvokeDynamicInsn(
                "site", "()" + OBJECT, LINK, settings(options, location).toArray());
        code.invokeStatic(RUNTIME, "open", "(" + OBJECT + ")" + OBJECT);
        code.visitInsn(Opcodes.DUP);
        code.visitJumpInsn(Opcodes.IFNULL, off);
        putArguments(code, options);
        code.invokeStatic(RUNTIME, "start", "(" + OBJECT + ")" + OBJECT);
        code.visitLabel(off);
        code.frame("java/lang/Object");
    }

    @Override
    public void returned(AdviceWriter code) {
        for (LocalVariableNode local : localsAtReturns.next()) {
            if (options.locals().contains(local.name)) {
                Type type = Type.getType(local.desc);
                code.visitLdcInsn(local.name);
                code.visitVarInsn(type.getOpcode(Opcodes.ILOAD), local.index);
                boxIfOn(code, type);
                put(code);
            }
        }
        code.visitInsn(Opcodes.POP);
        Type result = code.returnType();
        if (options.recordsResult() || !options.functions("when").isEmpty() || mayBeStage(result)) {
            code.visitInsn(result.getSize() == 2 ? Opcodes.DUP2 : Opcodes.DUP);
            boxIfOn(code, result);
        } else {
            code.visitInsn(Opcodes.ACONST_NULL);
        }
        code.visitVarInsn(Opcodes.ALOAD, callSlot);
        code.push(options.recordsResult() ? 1 : 0);
        code.invokeStatic(RUNTIME, "returned", "(" + OBJECT + OBJECT + "Z)V");
    }

    @Override
    public void thrown(AdviceWriter code) {
        code.invokeStatic(RUNTIME, "threw", "(Ljava/lang/Throwable;" + OBJECT + ")V");
    }

    /** Adds the chosen arguments to the call on top of the stack, and leaves the call there. */
    static void putArguments(AdviceWriter code, TracedOptions options) {
        for (String name : options.arguments()) {
            code.visitLdcInsn(name);
            code.box(code.loadArgument(options.method().parameters().indexOf(name)));
            put(code);
        }
    }

    private static boolean mayBeStage(Type type) {
        return type.getSort() == Type.OBJECT && !type.getInternalName().equals("java/lang/String");
    }

    private static void put(AdviceWriter code) {
        code.invokeStatic(RUNTIME, "put", "(" + OBJECT + "Ljava/lang/String;" + OBJECT + ")" + OBJECT);
    }

    private void boxIfOn(AdviceWriter code, Type type) {
        if (type.getSort() < Type.ARRAY) {
            code.visitVarInsn(Opcodes.ALOAD, callSlot);
            code.invokeStatic(RUNTIME, "box", "(" + type.getDescriptor() + OBJECT + ")" + OBJECT);
        }
    }

    /** The options as pairs of key and value, for the bootstrap method. */
    static List<String> settings(TracedOptions options, String location) {
        List<String> pairs = new ArrayList<>(
                List.of("name", options.name(), "level", options.level().name()));
        for (String key : List.of("oneShot", "thread")) {
            if (options.flag(key)) {
                pairs.addAll(List.of(key, ""));
            }
        }
        if (options.flag("location")) {
            pairs.addAll(List.of("location", location));
        }
        String group = options.text("throttle", "");
        if (!group.isEmpty()) {
            String millis = Long.toString(options.throttleMillis());
            pairs.addAll(List.of("throttle", group, "throttleMillis", millis, "keep", options.keep()));
        }
        for (String key : TracedOptions.FUNCTIONS) {
            List<String> classes = options.functions(key);
            for (int i = 0; i < classes.size(); i++) {
                pairs.addAll(List.of(key + i, classes.get(i)));
            }
        }
        return pairs;
    }
}
