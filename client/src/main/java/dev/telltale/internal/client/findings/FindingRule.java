package dev.telltale.internal.client.findings;

import java.util.Locale;

/** What a finding is about. Findings that cost the same are listed in this order. docs/findings.md has the thresholds. */
public enum FindingRule {
    REPEATED_CHILD("Repeated call (N+1)", "Do the work for all the items in one call."),
    DEADLOCK("Deadlock", "Take the locks in the same order everywhere, or hold only one at a time."),
    STUCK_REQUEST("Stuck request", "Give that wait a timeout, and find out why what it waits for does not answer."),
    POOL_EXHAUSTED("Exhausted pool", "Do the slow work before taking the connection or after giving it back."),
    LOCK_CONTENTION("Contended lock", "Move the slow work out of the lock, or use one lock for each item."),
    BLOCKED_EVENT_LOOP(
            "Blocked event loop",
            "Use a call that does not block, or move this one to a pool that is meant for blocking."),
    EXECUTOR_QUEUE(
            "Waiting in an executor's queue", "Give the executor more threads, or move its slow tasks to another one."),
    TOO_MANY_ROWS("Too many rows", "Filter, add up or page in the database."),
    SLOW_QUERY("Slow query", "Read its plan with EXPLAIN, and look for a missing index or a lock in the database."),
    SEQUENTIAL_CALLS(
            "Remote calls one after another", "If they do not depend on each other, make them at the same time."),
    SLOW_CALL("Slow remote call", "Cache the answer, call it in the background, or make the other service quicker."),
    GC_PRESSURE("GC pressure", "Allocate less there, or keep less of it alive."),
    CPU_HOT_SPOT("CPU hot spot", "Do that work less often, keep its result, or find a cheaper way."),
    SLEEP("Sleeping", "Remove the sleep, or wait for the event itself."),
    FILE_IO("File I/O", "Buffer it, keep what was read, or move it to the background."),
    SLOW_ROUTE("Slow route", "Start with its largest part."),
    SLOW_TEST("Slow test", "Start with its largest part."),
    SLOW_TAIL("Slow tail", "Compare the slow trace with a usual one."),
    FAILED_HANDLER("Failed handler", "Fix the cause, then attach the handler again."),
    ERROR_RATE("Frequent errors", "Read the stack trace in the failed trace."),
    OPEN_SPAN("Span left open", "Look for a blocked thread, or for a start() with no close()."),
    SLOW_HANDLER("Slow handler", "Handlers run on the emitting thread, so move the work to another."),
    DROPPED_EVENTS("Dropped events", "Emit or trace less, or raise telltale.buffer."),
    NAME_EXPLOSION("Too many names", "Move the part that varies into metadata."),
    UNWOVEN("Annotation not woven", "Add the Telltale Maven plugin to the build, or start with the agent."),
    MISSING_MEASUREMENT("Missing measurement", "Measure it wherever the event is emitted, or fix the declaration."),
    UNDECLARED_EVENT("Undeclared event", "Check the spelling, or declare it with Telltale.event or Telltale.span.");

    private final String title;
    private final String advice;

    FindingRule(String title, String advice) {
        this.title = title;
        this.advice = advice;
    }

    /** The name that scripts see, such as {@code slow-tail}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public String title() {
        return title;
    }

    /** The general advice. Show {@link Finding#advice}, which may fit the case better. */
    public String advice() {
        return advice;
    }
}
