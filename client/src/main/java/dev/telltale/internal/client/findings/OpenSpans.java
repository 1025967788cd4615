package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.StreamSpans;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.findings.Finding.InTrace;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.sample.CallStack;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Spans that have been open for far longer than they should. */
final class OpenSpans {
    /** Running trees are copied under the model's lock, so only the oldest are read. */
    static final int MAX_TRACES = 50;

    private static final long MIN_OPEN_NANOS = 5_000_000_000L;
    private static final long MIN_IDLE_NANOS = 10_000_000_000L;
    private static final int TIMES_P99 = 10;

    private OpenSpans() {}

    /** @param finished may hold open spans too: those that outlived their root or their program */
    static List<Finding> find(List<StatsRow> rows, List<Trace> running, List<Trace> finished) {
        Map<String, Long> p99s = new HashMap<>();
        rows.stream().filter(row -> row.span() && row.timed() > 0).forEach(row -> p99s.put(row.name(), row.p99Nanos()));
        Map<String, List<InTrace>> open = Stream.concat(running.stream(), finished.stream())
                .filter(Trace::running)
                .flatMap(trace -> trace.spans().stream()
                        .filter(span -> isInnermostOverdue(span, p99s) && !StreamSpans.isExpectedToStayOpen(span))
                        .map(span -> new InTrace(trace, span)))
                .sorted(Comparator.comparingLong(call -> -call.span().durationNanos()))
                .collect(Collectors.groupingBy(call -> call.span().name(), LinkedHashMap::new, Collectors.toList()));
        return open.values().stream().map(calls -> finding(calls, p99s)).toList();
    }

    private static boolean isInnermostOverdue(SpanNode span, Map<String, Long> p99s) {
        return isOverdue(span, p99s) && span.children().stream().noneMatch(child -> isOverdue(child, p99s));
    }

    /** A span that has never ended may be a long job. It is ignored while things still happen inside it. */
    private static boolean isOverdue(SpanNode span, Map<String, Long> p99s) {
        if (span.status() != SpanNode.Status.RUNNING || span.durationNanos() < MIN_OPEN_NANOS) {
            return false;
        }
        Long p99 = p99s.get(span.name());
        if (p99 != null) {
            return span.durationNanos() > p99 * TIMES_P99;
        }
        long lastSign = LongStream.concat(
                        span.children().stream().mapToLong(SpanNode::endNanos),
                        span.marks().stream().mapToLong(EventRecord::timeNanos))
                .max()
                .orElse(span.startNanos());
        return span.omittedMarks() == 0 && span.endNanos() - lastSign >= MIN_IDLE_NANOS;
    }

    private static Finding finding(List<InTrace> calls, Map<String, Long> p99s) {
        SpanNode oldest = calls.get(0).span();
        Long p99 = p99s.get(oldest.name());
        CallStack site = SpanSites.ofTime(oldest);
        return new Finding(
                        FindingRule.OPEN_SPAN,
                        oldest.name(),
                        "Still open after " + Durations.format(oldest.durationNanos()) + " on the thread "
                                + FindingText.shortened(oldest.thread())
                                + (p99 == null
                                        ? ", with nothing happening inside."
                                        : ", while its p99 is " + Durations.format(p99) + ".")
                                + (calls.size() > 1 ? " At least " + calls.size() + " are open." : "")
                                + SiteText.sentence(
                                        oldest.samples().isEmpty() ? "It was started at" : "Its thread is at", site),
                        calls.get(0))
                .placed(
                        Workload.of(calls.get(0).trace().root()),
                        site,
                        oldest.samples().isEmpty()
                                ? 0
                                : calls.stream()
                                        .mapToLong(call -> call.span().durationNanos())
                                        .sum());
    }
}
