package dev.telltale.internal.client.summary;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.SqlSummary;
import dev.telltale.internal.client.profile.CallingLines;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sql.SqlShape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The queries or remote calls of a trace that have the same shape.
 *
 * @param text the statement with its values as question marks, or the method and address
 * @param calls in order of their starts
 * @param totalNanos the sum of their durations. Where they ran side by side, it is more than the time that they took
 * @param rows the rows that they read or changed; -1 if none of them says
 * @param statuses those of the responses with their counts, such as "200" or "200 (3), 503 (1)"; empty if they have none
 * @param lines the application's lines that made them, where those were captured
 */
public record CallGroup(
        String text,
        boolean query,
        List<SpanNode> calls,
        long totalNanos,
        long rows,
        int failures,
        String statuses,
        List<CodeLocation> lines) {
    private record Key(String name, CallShape shape, String text) {}

    /** The most time first. */
    static List<CallGroup> of(List<SpanNode> calls) {
        Map<Key, List<SpanNode>> byShape = new LinkedHashMap<>();
        Map<Key, CallWork> examples = new HashMap<>();
        for (SpanNode call : calls) {
            CallWork work = CallWork.alone(call);
            // The shape of an address lacks the method.
            Key key = new Key(call.name(), work.shape(), work.sql() == null ? OutgoingCalls.describe(work) : "");
            byShape.computeIfAbsent(key, each -> new ArrayList<>()).add(call);
            examples.putIfAbsent(key, work);
        }
        CallingLines callers = new CallingLines();
        List<CallGroup> groups = new ArrayList<>();
        byShape.forEach((key, same) -> groups.add(of(Objects.requireNonNull(examples.get(key)), same, callers)));
        groups.sort(Comparator.comparingLong(CallGroup::totalNanos).reversed());
        return groups;
    }

    private static CallGroup of(CallWork work, List<SpanNode> calls, CallingLines callers) {
        calls.sort(Comparator.comparingLong(SpanNode::startNanos));
        long rows = -1;
        for (SpanNode call : calls) {
            if (call.fields().get("rows") instanceof Number count && count.longValue() >= 0) {
                rows = Math.max(0, rows) + count.longValue();
            }
        }
        return new CallGroup(
                textOf(work),
                work.sql() != null || work.span().name().startsWith("jdbc."),
                calls,
                calls.stream().mapToLong(SpanNode::durationNanos).sum(),
                rows,
                (int) calls.stream()
                        .filter(call -> call.status() == SpanNode.Status.ERROR)
                        .count(),
                work.sql() == null ? statusesOf(calls) : "",
                callers.of(calls));
    }

    private static String textOf(CallWork work) {
        return switch (work.span().name()) {
            case OutgoingCalls.CONNECT -> "getting a database connection";
            case "jdbc.commit" -> "commit";
            case "jdbc.rollback" -> "rollback";
            default -> OutgoingCalls.describe(work);
        };
    }

    public int count() {
        return calls.size();
    }

    public SpanNode slowest() {
        return Collections.max(calls, Comparator.comparingLong(SpanNode::durationNanos));
    }

    /** The first of its lines, or null. */
    public @Nullable CodeLocation at() {
        return lines.isEmpty() ? null : lines.get(0);
    }

    /** Such as "24 x select ... from lines", without a long list of columns. */
    public String describe() {
        return (count() > 1 ? String.format(Locale.ROOT, "%,d x ", count()) : "") + SqlSummary.of(text);
    }

    /** The statement of its slowest call, with the literals that it had. Empty if it is no query. */
    public String statement() {
        Map<String, @Nullable Object> metadata = slowest().fields().metadata();
        return SqlShape.KEYS.stream()
                .map(metadata::get)
                .filter(String.class::isInstance)
                .map(String::valueOf)
                .findFirst()
                .orElse("");
    }

    private static String statusesOf(List<SpanNode> calls) {
        Map<String, Long> counts = calls.stream()
                .map(call -> Objects.toString(call.fields().get("status"), ""))
                .filter(status -> !status.isEmpty())
                .collect(Collectors.groupingBy(status -> status, TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .map(status -> status.getKey() + (counts.size() > 1 ? " (" + status.getValue() + ")" : ""))
                .collect(Collectors.joining(", "));
    }
}
