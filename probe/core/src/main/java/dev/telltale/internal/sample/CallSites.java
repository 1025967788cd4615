package dev.telltale.internal.sample;

import dev.telltale.Span;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.span.LiveSpan;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Notes where spans are started from. A stack costs about 10 µs, so it is taken only for a shape's first and tenth use
 * in a trace, and only within a rate for each shape and one for all. It does nothing while no console samples.
 *
 * <p>The stack goes to consoles beside the samples, and not into the span's metadata: handlers and exporters must not see
 * different data because a console is watching.
 */
public final class CallSites {
    private static final int SHAPE_SLOTS = 1_024;
    private static final long SHAPE_INTERVAL_NANOS = 200_000_000;
    private static final long SHAPE_BURST_NANOS = 10 * SHAPE_INTERVAL_NANOS;
    private static final long INTERVAL_NANOS = 20_000_000;
    private static final long BURST_NANOS = 100 * INTERVAL_NANOS;

    /** A shape that has not been captured lately may go this much further, so that a flood cannot starve it. */
    private static final long RESERVE_NANOS = 50 * INTERVAL_NANOS;

    private static final int SECOND_CAPTURE = 10;

    /** Calls outside any span count as one trace until a pause this long. */
    private static final long PAUSE_NANOS = 50_000_000;

    /** Indexes into a thread's counts. Pairs of a shape and its uses follow them. */
    private static final int TRACE = 0;

    private static final int LAST_NANOS = 1;
    private static final int LAST_SPAN = 2;
    private static final int FIRST_PAIR = 3;
    private static final int PAIRS = 16;

    private static final ThreadLocal<long[]> COUNTS = ThreadLocal.withInitial(() -> new long[FIRST_PAIR + PAIRS]);

    private static volatile @Nullable CallSites active;

    /** For each shape, the time up to which its allowance is spent. Races only make the rate inexact. */
    private final long[] shapeSpentNanos = new long[SHAPE_SLOTS];

    private final AtomicLong spentNanos;
    private final Queue<Captured> captured = new ArrayBlockingQueue<>(256);

    /** The frames are read from the throwable later, on the sampler's thread, as that is most of the cost. */
    record Captured(long span, Throwable stack, Thread thread) {}

    /** A stack that was taken before its span exists. */
    public record Site(Throwable stack, Thread thread) {}

    private CallSites(long nowNanos) {
        Arrays.fill(shapeSpentNanos, nowNanos - SHAPE_BURST_NANOS);
        spentNanos = new AtomicLong(nowNanos - BURST_NANOS);
    }

    /**
     * Call it on the thread that started the span, just after the start.
     *
     * @param shape equal for calls that do the same, such as a hash of a statement without its literals
     */
    public static void capture(Span span, int shape) {
        CallSites sites = active;
        if (sites != null && span instanceof LiveSpan live) {
            sites.offer(live, shape);
        }
    }

    /** Takes this thread's stack for a span that another thread may make later. Null if the rate allows none. */
    public static @Nullable Site takeAhead(int shape, long nowNanos) {
        CallSites sites = active;
        if (sites == null || !sites.allows(slot(shape), nowNanos)) {
            return null;
        }
        sites.spend(slot(shape), nowNanos);
        return new Site(new Throwable(), Thread.currentThread());
    }

    /** Gives a started span the result of {@link #takeAhead}. */
    public static void attach(LiveSpan span, @Nullable Site site) {
        CallSites sites = active;
        if (sites != null && site != null) {
            sites.captured.offer(new Captured(span.id(), site.stack(), site.thread()));
        }
    }

    static CallSites start() {
        CallSites sites = new CallSites(System.nanoTime());
        active = sites;
        LiveSpan.observeStarts((span, nameId) -> {
            if (span.parentId() != 0) {
                sites.offer(span, nameId);
            }
        });
        return sites;
    }

    static void stop() {
        active = null;
        LiveSpan.observeStarts(null);
    }

    @Nullable
    Captured poll() {
        return captured.poll();
    }

    private void offer(LiveSpan span, int shape) {
        long now = span.startNanos();
        int slot = slot(shape);
        if (allows(slot, now)) {
            try {
                captureIfDue(span, shape, slot, now);
            } catch (VirtualMachineError exhausted) {
                // The program is short of stack or memory, and goes on without this call site.
            }
        }
    }

    private static int slot(int shape) {
        return (shape ^ shape >>> 16) & (SHAPE_SLOTS - 1);
    }

    private boolean allows(int slot, long now) {
        long shapeDebt = shapeSpentNanos[slot] - now;
        return shapeDebt <= SHAPE_BURST_NANOS
                && spentNanos.get() - now <= BURST_NANOS + (shapeDebt < 0 ? RESERVE_NANOS : 0);
    }

    private void spend(int slot, long now) {
        shapeSpentNanos[slot] = Math.max(shapeSpentNanos[slot], now) + SHAPE_INTERVAL_NANOS;
        spentNanos.updateAndGet(spent -> Math.max(spent, now) + INTERVAL_NANOS);
    }

    private void captureIfDue(LiveSpan span, int shape, int slot, long now) {
        long[] counts = COUNTS.get();
        SpanScope outer = span.outer();
        // The trace's id takes a walk to the root, which is not worth it in a very deep trace.
        long trace = span.parentId() == 0 || outer == null ? 0 : span.depth() > 64 ? 1 : span.traceLow();
        if (counts[TRACE] != trace || (trace == 0 && now - counts[LAST_NANOS] > PAUSE_NANOS)) {
            Arrays.fill(counts, FIRST_PAIR, counts.length, 0);
            counts[TRACE] = trace;
        }
        counts[LAST_NANOS] = now;
        int uses = countUse(counts, shape);
        // In a long trace, or outside any, the same shape may come from another line later on.
        boolean due = uses == 1 || uses == SECOND_CAPTURE || uses % 1_000 == 0;
        if (due && counts[LAST_SPAN] != span.id()) {
            counts[LAST_SPAN] = span.id();
            spend(slot, now);
            captured.offer(new Captured(span.id(), new Throwable(), Thread.currentThread()));
        }
    }

    /** Each entry has a shape in its high half and its uses in the low one. A full table forgets its last entry. */
    private static int countUse(long[] counts, int shape) {
        int at = FIRST_PAIR;
        while (at < counts.length - 1 && counts[at] != 0 && (int) (counts[at] >>> 32) != shape) {
            at++;
        }
        boolean known = counts[at] != 0 && (int) (counts[at] >>> 32) == shape;
        int uses = known ? (int) counts[at] % 1_000_000 + 1 : 1;
        counts[at] = (long) shape << 32 | uses;
        return uses;
    }
}
