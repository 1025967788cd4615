package dev.telltale.internal.sample;

import dev.telltale.internal.context.ThreadRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The virtual threads that the sampler knows. Each round looks at all of them, and there can be tens of thousands, so they
 * lie in an array. The maps are touched only when one comes or goes.
 */
final class VirtualThreadTable {
    private static final int MAX_THREADS = 32_768;

    /** Listing every virtual thread is costly, so the time between listings grows with their number. */
    private static final long LISTING_NANOS = 1_000_000_000;

    private static final long LISTING_NANOS_FOR_EACH_THREAD = 200_000;

    private final List<SampledThread> threads = new ArrayList<>();
    private final Map<Long, SampledThread> byId = new HashMap<>();
    private long nextListingNanos = System.nanoTime();

    /** Takes one living thread and its state. */
    interface Visitor {
        void visit(SampledThread thread, Thread.State state);
    }

    @Nullable
    SampledThread find(long id) {
        return byId.get(id);
    }

    /** Adds a thread that has begun to emit. Returns false if there is no room. */
    boolean join(ThreadRegistry.Entry emitter, long nowNanos) {
        SampledThread thread = add(emitter.thread(), nowNanos);
        if (thread != null) {
            thread.emitter = emitter;
        }
        return thread != null;
    }

    /** Shows each living thread to the visitor, and forgets those that have ended. */
    void visit(long nowNanos, Visitor visitor) {
        if (nowNanos - nextListingNanos >= 0) {
            List<Thread> listed = ProgramThreads.virtual();
            listed.forEach(thread -> add(thread, nowNanos));
            nextListingNanos = nowNanos + LISTING_NANOS + listed.size() * LISTING_NANOS_FOR_EACH_THREAD;
        }
        for (int i = threads.size() - 1; i >= 0; i--) {
            SampledThread thread = threads.get(i);
            Thread.State state = thread.thread.getState();
            if (state == Thread.State.TERMINATED) {
                threads.set(i, threads.get(threads.size() - 1));
                threads.remove(threads.size() - 1);
                byId.remove(thread.id);
                ThreadRegistry.threads().remove(thread.id);
            } else {
                visitor.visit(thread, state);
            }
        }
    }

    private @Nullable SampledThread add(Thread thread, long nowNanos) {
        SampledThread sampled = byId.get(thread.getId());
        if (sampled == null && threads.size() < MAX_THREADS) {
            sampled = new SampledThread(thread, nowNanos);
            byId.put(sampled.id, sampled);
            threads.add(sampled);
        }
        return sampled;
    }
}
