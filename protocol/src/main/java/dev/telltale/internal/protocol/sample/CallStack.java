package dev.telltale.internal.protocol.sample;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A stack, as its innermost frame and the stack that called it. It is immutable, and stacks share their outer parts. */
public final class CallStack {
    public static final int MAX_DEPTH = 512;
    public static final CallStack EMPTY = new CallStack(null, CodeLocation.CUT);

    private final CallStack caller;
    private final CodeLocation top;
    private final @Nullable CallStack application;
    private final int depth;
    private final int hash;

    private CallStack(@Nullable CallStack caller, CodeLocation top) {
        this.caller = caller == null ? this : caller;
        this.top = top;
        this.application = caller == null ? null : top.isApplication() ? this : caller.application;
        this.depth = caller == null ? 0 : caller.depth + 1;
        this.hash = caller == null ? 0 : caller.hash * 1_000_003 + top.hashCode();
    }

    /** @param frames the innermost first */
    public static CallStack of(List<CodeLocation> frames) {
        CallStack stack = EMPTY;
        for (int i = frames.size() - 1; i >= 0; i--) {
            stack = stack.push(frames.get(i));
        }
        return stack;
    }

    public CallStack push(CodeLocation frame) {
        return new CallStack(this, frame);
    }

    public boolean isEmpty() {
        return depth == 0;
    }

    public int depth() {
        return depth;
    }

    /** The innermost frame. It means nothing for an empty stack. */
    public CodeLocation top() {
        return top;
    }

    /** This stack without its innermost frame. */
    public CallStack caller() {
        return caller;
    }

    /** This stack up to the innermost frame of the application. It is empty if there is no such frame. */
    public CallStack toApplication() {
        return application == null ? EMPTY : application;
    }

    /**
     * This stack up to the frame that a user should look at: the innermost of the application, else of a library, else
     * the innermost of all.
     */
    public CallStack toSite() {
        if (application != null) {
            return application;
        }
        for (CallStack stack = this; !stack.isEmpty(); stack = stack.caller) {
            if (stack.top.origin() == CodeLocation.Origin.LIBRARY) {
                return stack;
            }
        }
        return this;
    }

    /** The innermost first. */
    public List<CodeLocation> frames() {
        List<CodeLocation> frames = new ArrayList<>(depth);
        for (CallStack stack = this; !stack.isEmpty(); stack = stack.caller) {
            frames.add(stack.top);
        }
        return frames;
    }

    /** The application's frames alone, the innermost first. */
    public List<CodeLocation> applicationFrames() {
        List<CodeLocation> frames = new ArrayList<>();
        for (CallStack stack = toApplication(); !stack.isEmpty(); stack = stack.caller.toApplication()) {
            frames.add(stack.top);
        }
        return frames;
    }

    public boolean anyMatch(Predicate<CodeLocation> test) {
        for (CallStack stack = this; !stack.isEmpty(); stack = stack.caller) {
            if (test.test(stack.top)) {
                return true;
            }
        }
        return false;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Shared parts need no comparing.
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof CallStack that) || hash != that.hash || depth != that.depth) {
            return false;
        }
        for (CallStack a = this, b = that; a != b; a = a.caller, b = b.caller) {
            if (a.top != b.top && !a.top.equals(b.top)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return frames().toString();
    }
}
