package dev.telltale.internal.agent.ready.kafka;

import dev.telltale.internal.agent.ready.integration.ThreadBoundSpan;
import dev.telltale.internal.span.LiveSpan;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * The records of one poll, while their thread handles them. If the thread, or the span or task that polled, ends before the
 * next poll, the span ends where the last record was taken.
 */
final class PolledBatch {
    private static final long IDLE_CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    private final ThreadBoundSpan span;
    private volatile long lastTakenNanos;
    private volatile boolean allTaken;

    PolledBatch(LiveSpan unstarted) {
        span = new ThreadBoundSpan(unstarted);
        lastTakenNanos = span.span().startNanos();
    }

    /** The program has asked the records' iterator for the next one. */
    void took(boolean any) {
        if (span.isOnItsThread()) {
            lastTakenNanos = System.nanoTime();
            allTaken = !any;
        }
    }

    /** The thread polls again, or has closed the consumer. */
    void finish() {
        if (span.isOnItsThread()) {
            span.end(null);
        } else {
            endAtLastRecord();
        }
    }

    /** Called on the agent's timer. Returns whether it has ended the span. */
    boolean endIfLeft() {
        boolean left = !span.thread().isAlive() || !span.isOnItsThread() || isBackInItsPool();
        if (left) {
            endAtLastRecord();
        }
        return left;
    }

    void abandon(String reason) {
        span.abandon(reason, System.nanoTime());
    }

    private void endAtLastRecord() {
        span.endAt(null, lastTakenNanos, allTaken ? Map.of() : Map.of("incomplete", "its caller ended first"));
    }

    /** Taking a stack stops threads, so it is done only for a thread that has finished its records and now waits. */
    private boolean isBackInItsPool() {
        Thread.State state = span.thread().getState();
        if (!allTaken
                || System.nanoTime() - lastTakenNanos < IDLE_CHECK_NANOS
                || (state != Thread.State.WAITING && state != Thread.State.TIMED_WAITING)) {
            return false;
        }
        for (StackTraceElement frame : span.thread().getStackTrace()) {
            if (!frame.getClassName().startsWith("java.")
                    && !frame.getClassName().startsWith("jdk.")) {
                return false;
            } else if (Set.of("getTask", "awaitWork", "mainLoop").contains(frame.getMethodName())) {
                return true;
            }
        }
        return false;
    }
}
