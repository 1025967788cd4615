package dev.telltale.internal.protocol.sample;

import org.jspecify.annotations.Nullable;

/**
 * One thread at one moment.
 *
 * @param span the innermost span that it was in; 0 for none
 * @param count how many samples this is: more than 1 in a sum, and 0 for the part of a sample that a GC pause took
 * @param weightNanos the thread time that this sample stands for. Where only some threads were sampled, it also stands
 *     for the others
 * @param allocatedBytes the allocation that it stands for, in the same way
 * @param stillNanos for how long the thread has been seen not to run at all
 * @param blocker what it waited for, if that is a lock or a pool
 */
public record StackSample(
        long threadId,
        String thread,
        long span,
        Activity activity,
        CallStack stack,
        long count,
        long weightNanos,
        long allocatedBytes,
        long stillNanos,
        @Nullable Blocker blocker) {

    /**
     * A lock or a pool, and a thread that held it at that moment.
     *
     * @param lock the class and identity hash of the lock, or empty
     * @param holder the holder's name. Where the holder is unknown, it and the stack are empty
     * @param deadlock whether the JVM found the waiting thread to be in a deadlock
     */
    public record Blocker(
            String lock, String holder, Activity holderActivity, CallStack holderStack, boolean deadlock) {}

    /** This and a later sample of the same stack and activity, as one. */
    public StackSample plus(StackSample later) {
        return new StackSample(
                threadId,
                thread,
                span,
                activity,
                stack,
                count + later.count,
                weightNanos + later.weightNanos,
                allocatedBytes + later.allocatedBytes,
                later.stillNanos,
                blocker);
    }

    /** The same time, with less detail. */
    public StackSample reducedTo(CallStack shorter) {
        return new StackSample(
                threadId, thread, span, activity, shorter, count, weightNanos, allocatedBytes, stillNanos, null);
    }
}
