package dev.telltale.junit;

import dev.telltale.internal.bridge.ProtocolSyntax;
import dev.telltale.internal.discovery.UnwovenWarning;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.value.Values;
import dev.telltale.junit.Capture.Snapshot;
import dev.telltale.junit.EventNode.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The text of failures. It ends up in CI logs, so it is bounded, masked and free of control characters. */
final class FailureMessage {
    private static final int MAX_TREE_LINES = 100;
    private static final int MAX_HINTS = 5;
    private static final int MAX_VALUE = 200;
    private static final Set<String> SPAN_TIMES = Set.of("duration", "monotonic_time", "system_time");

    private FailureMessage() {}

    static String failure(String wanted, Expected expected, int found, int needed, Snapshot seen) {
        EventForest forest = new EventForest(seen.events());
        List<String> lines = new ArrayList<>();
        lines.add("Expected " + wanted + ", but saw " + (found == 0 ? "none" : found) + ".");
        if (found < needed) {
            expected.candidatesIn(forest)
                    .flatMap(node -> expected.mismatch(node).map(why -> "Not " + node.name + ": " + why).stream())
                    .distinct()
                    .limit(MAX_HINTS)
                    .forEach(lines::add);
            expected.wrongKind(forest).ifPresent(lines::add);
            seen.unownedThreads().entrySet().stream()
                    .filter(unowned -> expected.couldCome(unowned.getKey()))
                    .findFirst()
                    .ifPresent(unowned -> lines.add(unowned.getKey() + " came on the thread \"" + unowned.getValue()
                            + "\", which no test owns. Hand the work over with Telltale.propagating, or use"
                            + " @CaptureEvents(unowned = true)."));
        }
        UnwovenWarning.describeAll().ifPresent(lines::add);
        return join(lines) + "\n" + tree(forest);
    }

    /** For an assertion of absence that would pass only because it takes a span for an event, or the reverse. */
    static String misnamed(Expected expected, String advice, EventForest forest) {
        return join(List.of("Expected no " + expected + ", but " + advice)) + "\n" + tree(forest);
    }

    static String tree(EventForest forest) {
        if (forest.nodes.isEmpty()) {
            return "This test has seen no events.";
        }
        List<String> lines = new ArrayList<>();
        addLines(forest.roots, "  ", lines);
        if (lines.size() < forest.nodes.size()) {
            lines.add("  and " + (forest.nodes.size() - lines.size()) + " more");
        }
        return "This test has seen:\n" + join(lines);
    }

    static String value(String key, @Nullable Object value) {
        return Values.clip(Extensions.json(Values.copy(key, value)), MAX_VALUE);
    }

    /** The limit on lines also bounds the recursion. */
    private static void addLines(List<EventNode> nodes, String indent, List<String> lines) {
        for (int i = 0; i < nodes.size() && lines.size() < MAX_TREE_LINES; i++) {
            lines.add(indent + line(nodes.get(i)));
            addLines(nodes.get(i).children, indent + "  ", lines);
        }
    }

    private static String line(EventNode node) {
        StringBuilder line = new StringBuilder(node.name);
        Number duration = node.event.measurement("duration");
        if (node.kind == Kind.OPEN) {
            line.append(" (open)");
        } else if (node.isSpan() && duration != null) {
            String outcome = node.kind == Kind.FAILED ? "failed after " : "";
            line.append(String.format(Locale.ROOT, " (%s%.3f ms)", outcome, duration.doubleValue() / 1e6));
        }
        Values.copyMeasurements(node.event).forEach((key, number) -> {
            if (!node.isSpan() || !SPAN_TIMES.contains(key)) {
                line.append(' ').append(key).append('=').append(number);
            }
        });
        node.event.metadata().forEach((key, value) -> {
            if (node.event.error() == null || !key.equals("stacktrace")) {
                line.append(' ').append(Values.clip(key, MAX_VALUE)).append('=').append(value(key, value));
            }
        });
        return line.toString();
    }

    private static String join(List<String> lines) {
        return lines.stream().map(ProtocolSyntax::escape).collect(Collectors.joining("\n"));
    }
}
