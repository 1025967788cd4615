package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import org.jspecify.annotations.Nullable;

/**
 * One thing worth a look.
 *
 * @param subject a method, a span prefix, a route, an event name, a handler's id, a class or a pattern
 * @param message the evidence, in sentences. It quotes the program, so escape it as any other such text
 * @param advice one sentence on what to do about it
 * @param workload the route, job or threads that it slows most; null if it is about none of them
 * @param site the stack up to the line to look at; empty if that is unknown
 * @param costNanos the time that a fix could have saved while the program was watched, summed over all threads; 0 if it is
 *     not about time
 */
public record Finding(
        FindingRule rule,
        String subject,
        String message,
        Lead lead,
        String advice,
        @Nullable Workload workload,
        CallStack site,
        long costNanos) {

    /** A finding that has no place in the code, with its rule's general advice. */
    public Finding(FindingRule rule, String subject, String message, Lead lead) {
        this(rule, subject, message, lead, rule.advice(), null, CallStack.EMPTY, 0);
    }

    /** Where to look next. */
    public sealed interface Lead {}

    /** A span that shows the problem. The trace stays usable after the model has let it go. */
    public record InTrace(Trace trace, SpanNode span) implements Lead {}

    /** The samples of one workload, or of the whole program if it is null. */
    public record InProfile(@Nullable Workload workload) implements Lead {}

    /** The list of threads. */
    public record InThreads() implements Lead {}

    public record AtHandler(String id) implements Lead {}

    /** An event's name, or with {@code span} a prefix. */
    public record AtName(String name, boolean span) implements Lead {}

    /** There is nothing in the model to show, as for a class that was never woven. */
    public record Nowhere() implements Lead {}

    /** The line to look at, or null. */
    public @Nullable CodeLocation at() {
        return site.isEmpty() ? null : site.top();
    }

    /** The route or the root span's name; empty for threads outside any span. */
    public String route() {
        return workload == null || workload.kind() == Workload.Kind.THREAD ? "" : workload.name();
    }

    /** Identifies it from one examination to the next. */
    public String key() {
        CodeLocation at = at();
        return rule.id() + " " + subject + " " + route() + " " + (at == null ? "" : at.qualifiedMethod());
    }

    Finding placed(@Nullable Workload newWorkload, CallStack newSite, long newCostNanos) {
        return new Finding(rule, subject, message, lead, advice, newWorkload, newSite, newCostNanos);
    }

    Finding advising(String newAdvice) {
        return new Finding(rule, subject, message, lead, newAdvice, workload, site, costNanos);
    }

    Finding adding(String sentence) {
        return new Finding(rule, subject, message + " " + sentence, lead, advice, workload, site, costNanos);
    }
}
