package dev.telltale.internal.agent.span;

import dev.telltale.internal.context.SpanScope;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * How long a coroutine that was launched in an outside scope stays in its trace. Nothing in the trace need wait for it, so
 * it may be a timer or a consumer that serves the whole program. Its children and its traced calls share the lease.
 */
final class CoroutineLease {
    /** Long enough for work that a request leaves behind, and short enough that a loop does not stay the request's. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(2);

    /** A traced call that is still open keeps its children for as long as a console waits for it. */
    private static final long GRACE_OF_A_CALL_NANOS = TimeUnit.SECONDS.toNanos(10);

    private static final int MAX_LATE_RUNS = 16;

    private final SpanScope root;
    private final boolean mayBeConsumer;
    private final AtomicInteger lateRuns = new AtomicInteger();
    private volatile long rootOpenAtNanos = System.nanoTime();
    private volatile boolean consumer;

    CoroutineLease(SpanScope root, boolean mayBeConsumer) {
        this.root = root;
        this.mayBeConsumer = mayBeConsumer;
    }

    @SuppressWarnings("ReferenceEquality") // A span is equal only to itself.
    boolean isOfTrace(@Nullable SpanScope otherRoot) {
        return root == otherRoot;
    }

    /** Counts a run of the coroutine, and returns whether it is still inside the span of its launch. */
    boolean allowsRun() {
        return holds(GRACE_NANOS) && (!root.isEnded() || lateRuns.incrementAndGet() <= MAX_LATE_RUNS);
    }

    boolean allowsOpenCall() {
        return holds(GRACE_OF_A_CALL_NANOS);
    }

    /** The coroutine takes messages, which may be any request's. Returns whether that ends the lease. */
    boolean endAsConsumer() {
        consumer = mayBeConsumer;
        return mayBeConsumer;
    }

    private boolean holds(long graceNanos) {
        long nowNanos = System.nanoTime();
        if (!root.isEnded()) {
            rootOpenAtNanos = nowNanos;
        }
        return !consumer && nowNanos - rootOpenAtNanos <= graceNanos;
    }
}
