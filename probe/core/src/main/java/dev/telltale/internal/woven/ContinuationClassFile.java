package dev.telltale.internal.woven;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.HexFormat;

/**
 * Writes the class file of a Kotlin continuation. Core depends on neither Kotlin nor ASM, so the class cannot be compiled
 * or generated in the usual ways. The agent uses it too. As source, it would be:
 *
 * <pre>{@code
 * final class NAME extends ContinuationImpl implements Supplier {
 *     private final Function listener;
 *     NAME(Continuation completion, Function listener) { super(completion); this.listener = listener; }
 *     protected Object invokeSuspend(Object result) { return listener.apply(result); }
 *     public Object get() { return listener; }
 * }
 * }</pre>
 */
public final class ContinuationClassFile {
    private static final int JAVA_8 = 52;
    private static final int PUBLIC = 0x1;
    private static final int PRIVATE_FINAL = 0x12;
    private static final int FINAL_SUPER_SYNTHETIC = 0x1030;
    private static final int UTF8 = 1;
    private static final int CLASS = 7;
    private static final int FIELD = 9;
    private static final int METHOD = 10;
    private static final int INTERFACE_METHOD = 11;
    private static final int NAME_AND_TYPE = 12;
    private static final String FUNCTION = "Ljava/util/function/Function;";
    private static final String OBJECT_TO_OBJECT = "(Ljava/lang/Object;)Ljava/lang/Object;";

    private final ByteArrayOutputStream poolBytes = new ByteArrayOutputStream();
    private final DataOutputStream pool = new DataOutputStream(poolBytes);
    private final ByteArrayOutputStream bodyBytes = new ByteArrayOutputStream();
    private final DataOutputStream body = new DataOutputStream(bodyBytes);
    private int constants;

    private ContinuationClassFile() {}

    /** The superclass is Kotlin's {@code ContinuationImpl}, and the other class its {@code Continuation}. */
    public static byte[] of(String name, Class<?> superclass, Class<?> continuation) throws IOException {
        return new ContinuationClassFile().write(name, superclass.getName(), continuation.descriptorString());
    }

    private byte[] write(String name, String superclass, String continuation) throws IOException {
        int self = classConstant(name);
        int parent = classConstant(superclass);
        int listener = member(FIELD, self, "listener", FUNCTION);
        int parentConstructor = member(METHOD, parent, "<init>", "(" + continuation + ")V");
        int apply = member(INTERFACE_METHOD, classConstant("java.util.function.Function"), "apply", OBJECT_TO_OBJECT);

        writeShorts(body, FINAL_SUPER_SYNTHETIC, self, parent, 1, classConstant("java.util.function.Supplier"));
        writeShorts(body, 1, PRIVATE_FINAL, text("listener"), text(FUNCTION), 0);
        writeShorts(body, 3);
        // aload_0, aload_1, invokespecial, aload_0, aload_2, putfield, return
        method(
                "<init>",
                "(" + continuation + FUNCTION + ")V",
                "2a2bb7" + hex(parentConstructor) + "2a2cb5" + hex(listener) + "b1");
        // aload_0, getfield, aload_1, invokeinterface, areturn
        method("invokeSuspend", OBJECT_TO_OBJECT, "2ab4" + hex(listener) + "2bb9" + hex(apply) + "0200b0");
        // aload_0, getfield, areturn
        method("get", "()Ljava/lang/Object;", "2ab4" + hex(listener) + "b0");
        writeShorts(body, 0);

        ByteArrayOutputStream file = new ByteArrayOutputStream();
        writeShorts(new DataOutputStream(file), 0xCAFE, 0xBABE, 0, JAVA_8, constants + 1);
        poolBytes.writeTo(file);
        bodyBytes.writeTo(file);
        return file.toByteArray();
    }

    /** Writes a method that has no branches, and needs at most two stack slots and three locals. */
    private void method(String name, String descriptor, String hexCode) throws IOException {
        byte[] code = HexFormat.of().parseHex(hexCode);
        writeShorts(body, PUBLIC, text(name), text(descriptor), 1, text("Code"));
        body.writeInt(12 + code.length);
        writeShorts(body, 2, 3);
        body.writeInt(code.length);
        body.write(code);
        writeShorts(body, 0, 0);
    }

    private int text(String text) throws IOException {
        pool.writeByte(UTF8);
        pool.writeUTF(text);
        return ++constants;
    }

    private int classConstant(String name) throws IOException {
        return constant(CLASS, text(name.replace('.', '/')));
    }

    private int member(int tag, int owner, String name, String descriptor) throws IOException {
        return constant(tag, owner, constant(NAME_AND_TYPE, text(name), text(descriptor)));
    }

    private int constant(int tag, int... references) throws IOException {
        pool.writeByte(tag);
        writeShorts(pool, references);
        return ++constants;
    }

    private static String hex(int constant) {
        return HexFormat.of().toHexDigits((short) constant);
    }

    private static void writeShorts(DataOutputStream out, int... values) throws IOException {
        for (int value : values) {
            out.writeShort(value);
        }
    }
}
