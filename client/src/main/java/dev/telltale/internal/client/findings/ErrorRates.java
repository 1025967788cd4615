package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.findings.Finding.InTrace;
import dev.telltale.internal.client.profile.Workload;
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

/** Routes and spans that fail often. A failure that only passes through a span is reported where it began. A
 * failure in a request that was answered with a 4xx status is the caller's mistake, and does not count. */
final class ErrorRates {
    private static final int MIN_ERRORS = 3;
    private static final double MIN_SHARE = 0.02;

    private ErrorRates() {}

    static List<Finding> find(SpanSeries series, List<Trace> traces, Set<String> applicationPackages) {
        List<StatsRow> failing = series.rows().stream()
                .filter(row -> isFrequent(row.errors(), row))
                .sorted(Comparator.comparingLong(StatsRow::errors).reversed().thenComparing(StatsRow::name))
                .toList();
        Set<String> names = failing.stream().map(StatsRow::name).collect(Collectors.toSet());
        Map<String, InTrace> newestOwn = new HashMap<>();
        Set<String> passedOn = new HashSet<>();
        Map<String, Integer> seen = new HashMap<>();
        Map<String, Integer> rejected = new HashMap<>();
        for (Trace trace : traces) {
            for (SpanNode span : trace.failed() && !names.isEmpty() ? trace.spans() : List.<SpanNode>of()) {
                String name = failed(span) ? series.nameOf(span) : "";
                if (names.contains(name)) {
                    seen.merge(name, 1, Integer::sum);
                    if (endedAsClientError(span)) {
                        rejected.merge(name, 1, Integer::sum);
                    } else if (span.children().stream()
                            .anyMatch(child -> failed(child) && names.contains(series.nameOf(child)))) {
                        passedOn.add(name);
                    } else {
                        newestOwn.putIfAbsent(name, new InTrace(trace, span));
                    }
                }
            }
        }
        return failing.stream()
                .filter(row -> newestOwn.containsKey(row.name()) || !passedOn.contains(row.name()))
                .filter(row -> {
                    // Not every trace is retained, so those that are stand for the rest.
                    double share = (double) rejected.getOrDefault(row.name(), 0) / seen.getOrDefault(row.name(), 1);
                    return isFrequent(Math.round(row.errors() * (1 - share)), row);
                })
                .filter(row -> newestOwn.containsKey(row.name()) || !series.isRoute(row.name()))
                .map(row -> finding(row, newestOwn.get(row.name()), rejected.containsKey(row.name())))
                .map(finding -> finding.lead() instanceof InTrace failure
                        ? finding.placed(
                                Workload.of(failure.trace().root()),
                                SpanSites.ofFailure(failure.span(), applicationPackages),
                                0)
                        : finding)
                .toList();
    }

    private static boolean isFrequent(long errors, StatsRow row) {
        return errors >= MIN_ERRORS && errors >= row.count() * MIN_SHARE;
    }

    private static boolean endedAsClientError(SpanNode span) {
        SpanNode request = span;
        while (request != null && !ServedRequests.isRequest(request)) {
            request = request.parent();
        }
        if (request == null || failed(request)) {
            return false;
        }
        // A gRPC code that is neither OK nor a failure is the caller's doing, as a 4xx is.
        return (request.fields().get("status") instanceof Number status && status.intValue() / 100 == 4)
                || (request.fields().get("code") instanceof String code && !code.equals("OK"));
    }

    private static boolean failed(SpanNode span) {
        return span.status() == SpanNode.Status.ERROR;
    }

    private static Finding finding(StatsRow row, @Nullable InTrace example, boolean someRejected) {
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
        Finding finding = new Finding(
                FindingRule.ERROR_RATE,
                row.name(),
                figures
                        + (cause.isEmpty() ? "." : ", the latest with \"" + FindingText.shortened(cause) + "\".")
                        + (someRejected ? " That count includes failures that ended as a 4xx response." : ""),
                example);
        return fields.get("stacktrace") instanceof List<?> lines && !lines.isEmpty()
                ? finding
                : finding.advising(adviceWithoutStackTrace(example.span()));
    }

    private static String adviceWithoutStackTrace(SpanNode span) {
        Object kind = span.fields().get("kind");
        if ("AsyncTimeout".equals(kind)) {
            return "Find out why nothing completed the request before its timeout.";
        } else if (!"HttpError".equals(kind) && !"GrpcError".equals(kind)) {
            return "Read the reason in the failed trace, and look at the spans inside it.";
        }
        return OutgoingCalls.isRequest(span.name())
                ? "The other service sent this status, so read its log or watch it too."
                : "No exception was seen, so find the code of this route that sets the status.";
    }
}
