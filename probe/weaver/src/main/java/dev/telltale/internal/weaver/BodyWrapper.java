package dev.telltale.internal.weaver;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Puts a {@link MethodAdvice} around one method. The state gets a new last local, so the method's own frames need only that
 * added, and nothing has to be inferred about classes that may not be loaded.
 */
public final class BodyWrapper {
    private static final String OBJECT = "java/lang/Object";

    private final String owner;
    private final MethodNode method;
    private final MethodAdvice advice;
    private final boolean hasFrames;
    private final int state;
    private final LabelNode handler = new LabelNode();

    private BodyWrapper(String owner, int classVersion, MethodNode method, MethodAdvice advice) {
        this.owner = owner;
        this.method = method;
        this.advice = advice;
        this.hasFrames = (classVersion & 0xFFFF) >= Opcodes.V1_6;
        this.state = method.maxLocals;
    }

    /**
     * Changes a method that was read with {@code EXPAND_FRAMES} and will be written with {@code COMPUTE_MAXS}. A method may
     * be wrapped again, and the later advice goes outside.
     *
     * @param owner the internal name of its class
     * @throws WeaveException before any change, if the method has a shape that cannot be wrapped
     */
    public static void wrap(String owner, int classVersion, MethodNode method, MethodAdvice advice) {
        if (method.instructions.size() == 0) {
            throw new WeaveException(method.name + " has no body");
        }
        new BodyWrapper(owner, classVersion, method, advice).wrap();
    }

    private void wrap() {
        InsnList body = method.instructions;
        AbstractInsnNode superCall = method.name.equals("<init>") ? superCall() : null;
        AbstractInsnNode first = superCall == null ? body.getFirst() : superCall.getNext();
        LabelNode from = new LabelNode();
        InsnList entry = entry(superCall);
        entry.add(from);
        body.insertBefore(first, entry);

        boolean covered = false;
        for (AbstractInsnNode at = first; at != null; at = at.getNext()) {
            if (at instanceof FrameNode frame) {
                frame.local = withState(frame.local);
            } else if (at.getOpcode() >= Opcodes.IRETURN && at.getOpcode() <= Opcodes.RETURN) {
                // The exit lies outside the handler's range, or an error in it would end the call twice.
                InsnList exit = new InsnList();
                exit.add(endRange(from, covered));
                exit.add(new VarInsnNode(Opcodes.ALOAD, state));
                AdviceWriter code = new AdviceWriter(owner, method, AdviceWriter.Frames.UNKNOWN);
                advice.returned(code);
                exit.add(code.instructions());
                body.insertBefore(at, exit);
                from = new LabelNode();
                body.insert(at, from);
                covered = false;
            } else if (at.getOpcode() >= 0) {
                covered = true;
            }
        }
        body.add(endRange(from, covered));
        if (method.tryCatchBlocks.stream().anyMatch(block -> block.handler.equals(handler))) {
            body.add(rethrow());
        }
        method.maxLocals = state + 1;
    }

    private InsnList entry(@Nullable AbstractInsnNode superCall) {
        boolean stores = false;
        for (AbstractInsnNode at = superCall; at != null; at = at.getPrevious()) {
            stores |= at.getOpcode() >= Opcodes.ISTORE && at.getOpcode() <= Opcodes.ASTORE;
        }
        AdviceWriter code = new AdviceWriter(
                owner,
                method,
                !hasFrames
                        ? AdviceWriter.Frames.UNNEEDED
                        : stores ? AdviceWriter.Frames.UNKNOWN : AdviceWriter.Frames.WRITTEN);
        advice.enter(code);
        InsnList entry = new InsnList();
        if (superCall == null) {
            addFirstLine(entry);
        }
        entry.add(code.instructions());
        entry.add(new VarInsnNode(Opcodes.ASTORE, state));
        return entry;
    }

    /** Stack traces taken in the entry code then show the method's first line. */
    private void addFirstLine(InsnList entry) {
        for (AbstractInsnNode at : method.instructions) {
            if (at instanceof LineNumberNode line) {
                LabelNode start = new LabelNode();
                entry.add(start);
                entry.add(new LineNumberNode(line.line, start));
                return;
            }
        }
    }

    /** The JVM refuses an empty range. Ranges go last in the table, so the method's own handlers come first. */
    private LabelNode endRange(LabelNode from, boolean covered) {
        LabelNode to = new LabelNode();
        if (covered) {
            method.tryCatchBlocks.add(new TryCatchBlockNode(from, to, handler, null));
        }
        return to;
    }

    private InsnList rethrow() {
        InsnList exit = new InsnList();
        exit.add(handler);
        if (hasFrames) {
            Object[] locals = withState(List.of()).toArray();
            exit.add(new FrameNode(Opcodes.F_NEW, locals.length, locals, 1, new Object[] {"java/lang/Throwable"}));
        }
        exit.add(new InsnNode(Opcodes.DUP));
        exit.add(new VarInsnNode(Opcodes.ALOAD, state));
        AdviceWriter code = new AdviceWriter(owner, method, AdviceWriter.Frames.UNKNOWN);
        advice.thrown(code);
        exit.add(code.instructions());
        exit.add(new InsnNode(Opcodes.ATHROW));
        return exit;
    }

    private List<Object> withState(List<Object> locals) {
        List<Object> all = new ArrayList<>(locals);
        int slots = 0;
        for (Object local : locals) {
            slots += Opcodes.LONG.equals(local) || Opcodes.DOUBLE.equals(local) ? 2 : 1;
        }
        for (; slots < state; slots++) {
            all.add(Opcodes.TOP);
        }
        all.add(OBJECT);
        return all;
    }

    /** The call of {@code super} or {@code this}: the constructor call without a matching {@code new}. No handler may cover it, so the wrapping starts there. */
    private AbstractInsnNode superCall() {
        AbstractInsnNode found = null;
        int unconstructed = 0;
        for (AbstractInsnNode at : method.instructions) {
            if (at.getOpcode() == Opcodes.NEW) {
                unconstructed++;
            } else if (found != null && at instanceof FrameNode frame) {
                if (frame.local.contains(Opcodes.UNINITIALIZED_THIS)) {
                    throw new WeaveException("a constructor reaches its superclass by more than one path");
                }
            } else if (at instanceof MethodInsnNode call && call.name.equals("<init>")) {
                if (unconstructed > 0) {
                    unconstructed--;
                } else if (found == null) {
                    found = at;
                } else {
                    throw new WeaveException("a constructor reaches its superclass by more than one path");
                }
            }
        }
        if (found == null) {
            throw new WeaveException("a constructor calls no other constructor");
        }
        return found;
    }
}
