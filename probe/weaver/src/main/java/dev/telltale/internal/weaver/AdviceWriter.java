package dev.telltale.internal.weaver;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodNode;

/** The method visitor that a {@link MethodAdvice} writes to. It knows the method being wrapped. */
public final class AdviceWriter extends MethodVisitor {
    private final MethodNode written;
    private final String owner;
    private final MethodNode method;
    private final Frames frames;

    /** Whether a stack map frame can be written at this place. */
    enum Frames {
        WRITTEN,
        /** The class file version has no frames. */
        UNNEEDED,
        /** The locals here are not just the arguments. */
        UNKNOWN
    }

    AdviceWriter(String owner, MethodNode method, Frames frames) {
        super(Opcodes.ASM9);
        this.written = new MethodNode();
        this.mv = written;
        this.owner = owner;
        this.method = method;
        this.frames = frames;
    }

    public Type returnType() {
        return Type.getReturnType(method.desc);
    }

    public Type[] argumentTypes() {
        return Type.getArgumentTypes(method.desc);
    }

    public void push(int value) {
        if (value == (short) value) {
            visitIntInsn(Opcodes.SIPUSH, value);
        } else {
            visitLdcInsn(value);
        }
    }

    /** Pushes {@code this}, or null in a static method. For the entry only: a body may reuse the slot. */
    public void loadThis() {
        if (isStatic()) {
            visitInsn(Opcodes.ACONST_NULL);
        } else {
            visitVarInsn(Opcodes.ALOAD, 0);
        }
    }

    /** Pushes an argument, counted from 0, and returns its type. For the entry only. */
    public Type loadArgument(int index) {
        Type[] types = argumentTypes();
        int slot = isStatic() ? 0 : 1;
        for (int i = 0; i < index; i++) {
            slot += types[i].getSize();
        }
        visitVarInsn(types[index].getOpcode(Opcodes.ILOAD), slot);
        return types[index];
    }

    /** Pushes a new {@code Object[]} of the arguments. For the entry only. */
    public void loadArguments() {
        int count = argumentTypes().length;
        push(count);
        visitTypeInsn(Opcodes.ANEWARRAY, "java/lang/Object");
        for (int i = 0; i < count; i++) {
            visitInsn(Opcodes.DUP);
            push(i);
            box(loadArgument(i));
            visitInsn(Opcodes.AASTORE);
        }
    }

    /** In {@link MethodAdvice#returned}: turns {@code result, state} into {@code result, boxed result or null, state}. */
    public void copyResultUnderState() {
        Type type = returnType();
        int state = method.maxLocals;
        visitInsn(Opcodes.POP);
        visitInsn(type.getSize() == 0 ? Opcodes.ACONST_NULL : type.getSize() == 1 ? Opcodes.DUP : Opcodes.DUP2);
        box(type);
        visitVarInsn(Opcodes.ALOAD, state);
    }

    /** Boxes the value on top of the stack, if the type is primitive. */
    public void box(Type type) {
        String box = boxClass(type);
        if (box != null) {
            invokeStatic(box, "valueOf", "(" + type.getDescriptor() + ")L" + box + ";");
        }
    }

    /** The internal name of a primitive type's wrapper class; null for any other type. */
    public static @Nullable String boxClass(Type type) {
        return switch (type.getSort()) {
            case Type.BOOLEAN -> "java/lang/Boolean";
            case Type.CHAR -> "java/lang/Character";
            case Type.BYTE -> "java/lang/Byte";
            case Type.SHORT -> "java/lang/Short";
            case Type.INT -> "java/lang/Integer";
            case Type.FLOAT -> "java/lang/Float";
            case Type.LONG -> "java/lang/Long";
            case Type.DOUBLE -> "java/lang/Double";
            default -> null;
        };
    }

    public void invokeStatic(String className, String name, String descriptor) {
        visitMethodInsn(Opcodes.INVOKESTATIC, className, name, descriptor, false);
    }

    /** Declares the frame after a label in {@link MethodAdvice#enter}: the method's arguments, and this stack. */
    public void frame(Object... stack) {
        if (frames == Frames.UNKNOWN) {
            throw new WeaveException(method.name + " sets variables before it calls another constructor");
        } else if (frames == Frames.WRITTEN) {
            Object[] locals = entryLocals(owner, method);
            visitFrame(Opcodes.F_NEW, locals.length, locals, stack.length, stack);
        }
    }

    /** The locals of a method's stack map frame as it starts: {@code this} and the arguments. */
    public static Object[] entryLocals(String owner, MethodNode method) {
        List<Object> locals = new ArrayList<>();
        if ((method.access & Opcodes.ACC_STATIC) == 0) {
            locals.add(owner);
        }
        for (Type type : Type.getArgumentTypes(method.desc)) {
            locals.add(frameType(type));
        }
        return locals.toArray();
    }

    InsnList instructions() {
        return written.instructions;
    }

    private boolean isStatic() {
        return (method.access & Opcodes.ACC_STATIC) != 0;
    }

    private static Object frameType(Type type) {
        return switch (type.getSort()) {
            case Type.FLOAT -> Opcodes.FLOAT;
            case Type.LONG -> Opcodes.LONG;
            case Type.DOUBLE -> Opcodes.DOUBLE;
            case Type.ARRAY, Type.OBJECT -> type.getInternalName();
            default -> Opcodes.INTEGER;
        };
    }
}
