package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.findings.Finding.InTrace;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.StatsRow;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Spans that fail often. A failure that only passes through a span is reported where it began. */
final class ErrorRates {
    private static final int MIN_ERRORS = 3;
    private static final double MIN_SHARE = 0.02;

    private ErrorRates() {}

    static List<Finding> find(List<StatsRow> rows, List<Trace> traces) {
        List<StatsRow> failing = rows.stream()
                .filter(row -> row.errors() >= MIN_ERRORS && row.errors() >= row.count() * MIN_SHARE)
                .sorted(Comparator.comparingLong(StatsRow::errors).reversed().thenComparing(StatsRow::name))
                .toList();
        Set<String> names = failing.stream().map(StatsRow::name).collect(Collectors.toSet());
        Map<String, InTrace> newestOwn = new HashMap<>();
        Set<String> passedOn = new HashSet<>();
        for (Trace trace : traces) {
            for (SpanNode span : trace.failed() && !names.isEmpty() ? trace.spans() : List.<SpanNode>of()) {
                if (failed(span) && names.contains(span.name())) {
                    if (span.children().stream().anyMatch(child -> failed(child) && names.contains(child.name()))) {
                        passedOn.add(span.name());
                    } else {
                        newestOwn.putIfAbsent(span.name(), new InTrace(trace, span));
                    }
                }
            }
        }
        return failing.stream()
                .filter(row -> newestOwn.containsKey(row.name()) || !passedOn.contains(row.name()))
                .map(row -> finding(row, newestOwn.get(row.name())))
                .toList();
    }

    private static boolean failed(SpanNode span) {
        return span.status() == SpanNode.Status.ERROR;
    }

    private static Finding finding(StatsRow row, @Nullable InTrace example) {
        String figures = FindingText.count(row.errors()) + " of " + FindingText.count(row.count()) + " calls failed ("
                + FindingText.percent(row.errors(), row.count()) + ")";
        if (example == null) {
            return new Finding(
                    FindingRule.ERROR_RATE, row.name(), figures + ".", new Finding.AtName(row.name(), row.span()));
        }
        FieldValues fields = example.span().fields();
        String cause = Stream.of("kind", "reason")
                .map(key -> Objects.toString(fields.get(key), ""))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(": "));
        return new Finding(
                FindingRule.ERROR_RATE,
                row.name(),
                figures + (cause.isEmpty() ? "." : ", the latest with \"" + FindingText.shortened(cause) + "\"."),
                example);
    }
}
