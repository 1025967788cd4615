package dev.telltale.internal.client.findings;

import java.util.Locale;

/** What a finding is about. Findings are listed in this order. docs/findings.md has the thresholds. */
public enum FindingRule {
    REPEATED_CHILD("Repeated call (N+1)", "Do the work for all the items in one call."),
    SLOW_TAIL("Slow tail", "Compare the slow trace with a usual one."),
    FAILED_HANDLER("Failed handler", "Mend the cause, then attach the handler again."),
    ERROR_RATE("Frequent errors", "Read the stack trace in the failed trace."),
    OPEN_SPAN("Span left open", "Look for a blocked thread, or for a start() with no close()."),
    SLOW_HANDLER("Slow handler", "Handlers run on the emitting thread, so move the work to another."),
    DROPPED_EVENTS("Dropped events", "Emit or trace less, or raise telltale.buffer."),
    NAME_EXPLOSION("Too many names", "Move the part that varies into metadata."),
    UNWOVEN("Annotation not woven", "Add the Telltale Maven plugin to the build, or start with the agent."),
    MISSING_MEASUREMENT("Missing measurement", "Measure it wherever the event is emitted, or mend the declaration."),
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
