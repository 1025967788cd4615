package dev.telltale.internal.agent.ready.logs;

import dev.telltale.internal.agent.ready.http.LoggedFailures;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.event.PendingEvent;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.extension.ExitActions;
import dev.telltale.internal.value.Values;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Emits {@code log.record} within a rate limit, so that a storm of log lines leaves room for spans. Records over the limit
 * are counted in {@code log.dropped}. Each integration has one, and all share the limit.
 */
final class LogEvents {
    private static final int CHARACTERS_A_UNIT = 256;
    private static final int UNITS_OF_A_STACK_TRACE = 10;
    private static final long REPORT_MILLIS = 250;

    /** Warnings and errors have a budget of their own, so that a storm of debug lines cannot hide them. */
    private static final LogBudget PROBLEMS = new LogBudget(System.nanoTime());

    private static final LogBudget OTHERS = new LogBudget(System.nanoTime());

    private final IntegrationSetup setup;
    private final EventHandle record = Registry.declare("log.record", "telltale-agent");
    private final EventHandle dropped = Registry.declare("log.dropped", "telltale-agent");
    private final LongAdder unreported = new LongAdder();
    private final AtomicBoolean reportScheduled = new AtomicBoolean();

    LogEvents(IntegrationSetup setup) {
        this.setup = setup;
        record.describe("A record that the program has logged")
                .describeMetadata("level", "ERROR, WARN, INFO, DEBUG or TRACE")
                .describeMetadata("logger", "The logger's name")
                .describeMetadata("message", "The text with its arguments. It is not masked")
                .describeMetadata("kind", "The class of its exception, if it has one")
                .describeMetadata("reason", "That exception's message")
                .describeMetadata("stacktrace", "That exception's stack trace, a line each");
        dropped.describe("Log records came too fast, and some were left out")
                .describeMeasurement("count", "How many, since the last such event");
        setup.onStop(ExitActions.add(this::reportDrops));
        setup.onStop(this::reportDrops);
        setup.onStop(LoggedFailures::clear);
    }

    boolean enabled() {
        return record.enabled();
    }

    /** Whether the message is worth reading. This is asked before the program's appenders run, and changes nothing. */
    boolean hasRoom(LogLevel level) {
        return budget(level).hasRoom(System.nanoTime());
    }

    /** Counts a record for which there was no room. Its exception can still explain a failed request. */
    void drop(@Nullable Object[] thread, LogLevel level, @Nullable Throwable error) {
        noteFailure(thread, level, error);
        unreported.increment();
        if (!reportScheduled.get() && reportScheduled.compareAndSet(false, true)) {
            try {
                setup.timer().schedule(this::reportDrops, REPORT_MILLIS, TimeUnit.MILLISECONDS);
            } catch (RejectedExecutionException agentHasStopped) {
                // No console is left to tell.
            }
        }
    }

    void emit(
            @Nullable Object[] thread,
            LogLevel level,
            @Nullable Object logger,
            @Nullable Object message,
            @Nullable Throwable error) {
        noteFailure(thread, level, error);
        String text = message instanceof String given ? Values.clip(given) : "";
        int units = 1 + text.length() / CHARACTERS_A_UNIT + (error == null ? 0 : UNITS_OF_A_STACK_TRACE);
        budget(level).spend(units, System.nanoTime());
        PendingEvent event = new PendingEvent(record);
        event.with("level", level.name())
                .with("logger", logger instanceof String name ? name : "")
                .with("message", text);
        if (error != null) {
            event.putError(error);
        }
        event.emit();
    }

    /** Libraries log exceptions that they expect at the lower levels. Those explain nothing. */
    private static void noteFailure(@Nullable Object[] thread, LogLevel level, @Nullable Throwable error) {
        if (error != null && level.isAtLeast(LogLevel.INFO)) {
            LoggedFailures.note(thread, error, LogLevel.TRACE.compareTo(level));
        }
    }

    private static LogBudget budget(LogLevel level) {
        return level.isAtLeast(LogLevel.WARN) ? PROBLEMS : OTHERS;
    }

    private void reportDrops() {
        reportScheduled.set(false);
        long count = unreported.sumThenReset();
        if (count > 0) {
            dropped.measure("count", count).emit();
        }
    }
}
