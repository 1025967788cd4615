package dev.telltale.internal.metrics.background;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue for one consumer. Adding takes no lock, and wakes the consumer only when enough items are waiting.
 */
public final class Mailbox<T> {
    private static final int AWAKE = Integer.MAX_VALUE;

    private final Queue<T> items = new ConcurrentLinkedQueue<>();
    private final AtomicInteger size = new AtomicInteger();
    private final int capacity;
    private volatile int wakeAt = AWAKE;
    private volatile @Nullable Thread consumer;
    private volatile boolean sealed;

    public Mailbox(int capacity) {
        this.capacity = capacity;
    }

    /** Returns false if it is full or sealed. */
    public boolean offer(T item) {
        if (sealed || size.get() >= capacity) {
            return false;
        }
        int held = size.incrementAndGet();
        if (held > capacity) {
            size.decrementAndGet();
            return false;
        }
        items.add(item);
        if (held >= wakeAt) {
            wakeAt = AWAKE;
            LockSupport.unpark(consumer);
        }
        // If the queue was sealed meanwhile, one item is counted as dropped: either by seal() or by this caller.
        return !sealed || poll() == null;
    }

    public @Nullable T poll() {
        T item = items.poll();
        if (item != null) {
            size.decrementAndGet();
        }
        return item;
    }

    /** It includes items that are just being added. */
    public int size() {
        return size.get();
    }

    /** Waits until it holds this many items or the time is up. It may return early. */
    public void await(int count, long nanos) {
        consumer = Thread.currentThread();
        wakeAt = count;
        if (size.get() < count) {
            Workers.park(nanos);
        }
        wakeAt = AWAKE;
    }

    /** Refuses all further items, and returns how many it threw away. */
    public int seal() {
        sealed = true;
        int discarded = 0;
        while (poll() != null) {
            discarded++;
        }
        return discarded;
    }
}
