package dev.telltale.internal.agent.ready.lettuce;

import dev.telltale.internal.agent.ready.database.RedisSpans;
import dev.telltale.internal.sample.CallSites;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One command, or the commands of one manual flush, from being written until the last reply. */
final class LettuceCall {
    private final Set<String> names = new LinkedHashSet<>();
    private @Nullable LiveSpan span;
    private int size;
    private int unanswered;
    private @Nullable Throwable error;
    private @Nullable String incomplete;

    synchronized void add(String command) {
        size++;
        unanswered++;
        if (names.size() < RedisSpans.MAX_NAMES) {
            names.add(command);
        }
    }

    /** Starts the span, under this thread's current one. Returns false if no reply is left to wait for. */
    synchronized boolean start(SpanHandle type) {
        if (unanswered == 0) {
            return false;
        }
        String command = String.join(" ", names);
        LiveSpan unstarted = type.newSpan().with("command", command);
        LiveSpan started = (size > 1 ? unstarted.measure("batch", size) : unstarted).startAsync();
        CallSites.capture(started, command.hashCode());
        span = started;
        return true;
    }

    synchronized @Nullable LiveSpan span() {
        return span;
    }

    /** One command has ended. Returns whether it was the last. */
    synchronized boolean answered(@Nullable Throwable failure, boolean cancelled) {
        error = error != null ? error : failure;
        incomplete = cancelled ? "cancelled" : incomplete;
        if (--unanswered == 0) {
            end();
        }
        return unanswered == 0;
    }

    synchronized void abandon() {
        incomplete = "instrumentation switched off";
        end();
    }

    private void end() {
        if (span != null) {
            if (incomplete != null) {
                span.with("incomplete", incomplete);
            }
            span.endAt(error, System.nanoTime());
            span = null;
        }
    }
}
