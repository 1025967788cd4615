package dev.telltale.internal.sample;

import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadRegistry;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.ActivityClassifier;
import dev.telltale.internal.protocol.sample.CallStack;
import org.jspecify.annotations.Nullable;

/** What the sampler remembers of one thread. While the thread uses no processor time, its last stack stays true. */
final class SampledThread {
    /** After this long without running, a native call is taken for a wait. */
    private static final long SETTLED_NANOS = 600_000_000;

    final Thread thread;
    final long id;
    final boolean virtual;

    ThreadRegistry.@Nullable Entry emitter;
    long cpuNanos = -1;
    long allocatedBytes = -1;
    long newlyAllocatedBytes;
    long ranNanos;
    long seenInRound;

    /** Whether the fields below are still true. */
    boolean known;

    CallStack stack = CallStack.EMPTY;
    Activity activity = Activity.IDLE;
    long span;

    /** How many threads this one stands for in the present round; 0 if it was not chosen. */
    double share;

    private Thread.State state = Thread.State.NEW;
    private boolean settled;
    private long waits = -1;
    private long waitingSinceNanos;

    SampledThread(Thread thread, long nowNanos) {
        this.thread = thread;
        this.id = thread.getId();
        this.virtual = ProgramThreads.isVirtual(thread);
        this.ranNanos = nowNanos;
    }

    @Nullable
    SpanScope scope() {
        return emitter == null ? null : emitter.scope();
    }

    /**
     * Forgets a virtual thread's stack from an earlier round: it has no processor clock, so that stack is never known to be
     * unchanged. Returns this.
     */
    SampledThread current(long nowNanos) {
        if (virtual && ranNanos != nowNanos) {
            known = false;
            ranNanos = nowNanos;
        }
        return this;
    }

    /** For how long it has made no progress. A thread that waits for a monitor wakes now and then, and stays where it is. */
    long stillNanos(long nowNanos) {
        return nowNanos - (activity == Activity.LOCK ? Math.min(waitingSinceNanos, ranNanos) : ranNanos);
    }

    /** @param newWaits how often it has blocked or waited in its life; -1 if unknown */
    void update(Thread.State newState, CallStack newStack, long newSpan, long newWaits, long nowNanos) {
        waitingSinceNanos = newWaits >= 0 && newWaits == waits && newState == state ? waitingSinceNanos : nowNanos;
        waits = newWaits;
        state = newState;
        stack = newStack;
        span = newSpan;
        known = true;
        classify(nowNanos);
    }

    /** Looks again at a thread that has been still for a while. */
    void age(long nowNanos) {
        if (!settled && nowNanos - ranNanos > SETTLED_NANOS) {
            classify(nowNanos);
        }
    }

    /**
     * Whether it is at work. Outside a span that leaves out idle threads, and the waits of threads that run no code of the
     * application: those belong to pools, timers and listeners.
     */
    boolean isWorthASample() {
        if (span != 0) {
            return !stack.isEmpty();
        }
        CallStack site = stack.toSite();
        if (site.top().className().startsWith("dev.telltale.internal.")) {
            // Such as the agent's listener for collections, which runs on a thread of the JVM.
            return false;
        }
        return switch (activity) {
            case RUNNING, LOCK, POOL, FILE, GC -> true;
            case WAITING, SLEEP, NETWORK -> !stack.toApplication().isEmpty();
            case IDLE -> false;
        };
    }

    private void classify(long nowNanos) {
        settled = nowNanos - ranNanos > SETTLED_NANOS;
        activity = ActivityClassifier.classify(state, stack, nowNanos - ranNanos);
        if (activity == Activity.IDLE && span != 0) {
            activity = Activity.WAITING;
        }
    }
}
