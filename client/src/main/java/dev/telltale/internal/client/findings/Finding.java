package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;

/**
 * One thing worth a look. Its rule and subject identify it from one examination to the next.
 *
 * @param subject a span prefix, an event name, a handler's id, a class or a pattern
 * @param message the evidence, in sentences. It quotes the program, so escape it as any other such text
 * @param advice one sentence on what to do about it
 */
public record Finding(FindingRule rule, String subject, String message, Lead lead, String advice) {
    /** A finding with its rule's general advice. */
    public Finding(FindingRule rule, String subject, String message, Lead lead) {
        this(rule, subject, message, lead, rule.advice());
    }

    /** Where to look next. */
    public sealed interface Lead {}

    /** A span that shows the problem. The trace stays usable after the model has let it go. */
    public record InTrace(Trace trace, SpanNode span) implements Lead {}

    public record AtHandler(String id) implements Lead {}

    /** An event's name, or with {@code span} a prefix. */
    public record AtName(String name, boolean span) implements Lead {}

    /** There is nothing in the model to show, as for a class that was never woven. */
    public record Nowhere() implements Lead {}
}
