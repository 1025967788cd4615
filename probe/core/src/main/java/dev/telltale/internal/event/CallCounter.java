package dev.telltale.internal.event;

import dev.telltale.internal.context.ThreadState;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;

/**
 * An exact count of calls. An atomic update would be a large part of an event's cost. So the first thread to use a cell
 * owns it and writes without one, and other threads share a {@link LongAdder}.
 */
final class CallCounter {
    private static final int CELLS = 16;
    /** A cache line, in longs. */
    private static final int STRIDE = 8;

    private final AtomicReferenceArray<int[]> owners = new AtomicReferenceArray<>(CELLS);
    private final AtomicLongArray cells = new AtomicLongArray((CELLS + 1) * STRIDE);
    private final LongAdder shared = new LongAdder();

    /** @param thread the calling thread's {@link ThreadState#numbers} */
    void increment(int[] thread) {
        int cell = thread[ThreadState.THREAD_ID] & (CELLS - 1);
        int[] owner = owners.getPlain(cell);
        if (owner == thread || (owner == null && owners.compareAndSet(cell, null, thread))) {
            int at = (cell + 1) * STRIDE;
            cells.setOpaque(at, cells.getPlain(at) + 1);
        } else {
            shared.increment();
        }
    }

    long sum() {
        long sum = shared.sum();
        for (int cell = 0; cell < CELLS; cell++) {
            sum += cells.get((cell + 1) * STRIDE);
        }
        return sum;
    }
}
