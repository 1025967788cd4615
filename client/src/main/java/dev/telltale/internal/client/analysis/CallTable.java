package dev.telltale.internal.client.analysis;

import dev.telltale.internal.client.span.MergedTree.Node;
import dev.telltale.internal.protocol.filter.Filter;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The calls and times of each span name in a merged tree, with its callers and callees. A span inside another of the same
 * name adds to the self time, but is not counted twice in the total.
 */
public final class CallTable {
    /** The caller of a root. */
    public static final String NO_CALLER = "";

    private final long wholeNanos;
    private final Sums names = new Sums();
    private final Map<String, Sums> callers = new HashMap<>();
    private final Map<String, Sums> callees = new HashMap<>();

    /** The sums for one span name. */
    public record Line(String name, long calls, long errors, long selfNanos, long totalNanos)
            implements Filter.Subject {
        @Override
        public @Nullable Object field(String key) {
            return switch (key) {
                case "name" -> name;
                case "calls", "count" -> calls;
                case "errors" -> errors;
                case "total", "duration" -> totalNanos;
                case "self" -> selfNanos;
                default -> null;
            };
        }

        private Line plus(Line other) {
            return new Line(
                    name,
                    calls + other.calls,
                    errors + other.errors,
                    selfNanos + other.selfNanos,
                    totalNanos + other.totalNanos);
        }
    }

    private record Visit(Node node, String caller, boolean leaving) {}

    private static final class Sums {
        private final Map<String, Line> lines = new HashMap<>();
        private final Map<String, Integer> open = new HashMap<>();

        void count(String name, Visit visit) {
            int depth = open.merge(name, visit.leaving ? -1 : 1, Integer::sum);
            Node node = visit.node;
            if (!visit.leaving) {
                long total = depth == 1 ? node.totalNanos() : 0;
                lines.merge(name, new Line(name, node.count(), node.errors(), node.selfNanos(), total), Line::plus);
            }
        }

        List<Line> heaviestFirst() {
            return lines.values().stream()
                    .sorted(Comparator.comparingLong(Line::totalNanos)
                            .reversed()
                            .thenComparing(Line::name))
                    .toList();
        }
    }

    public CallTable(Node top) {
        wholeNanos = top.totalNanos();
        Deque<Visit> todo = new ArrayDeque<>();
        top.children().forEach(root -> todo.push(new Visit(root, NO_CALLER, false)));
        while (!todo.isEmpty()) {
            Visit visit = todo.pop();
            String name = visit.node.name();
            names.count(name, visit);
            callers.computeIfAbsent(name, key -> new Sums()).count(visit.caller, visit);
            callees.computeIfAbsent(visit.caller, key -> new Sums()).count(name, visit);
            if (!visit.leaving) {
                todo.push(new Visit(visit.node, visit.caller, true));
                visit.node.children().forEach(child -> todo.push(new Visit(child, name, false)));
            }
        }
    }

    /** The time of the roots together. */
    public long wholeNanos() {
        return wholeNanos;
    }

    /** One line for each name, largest total first. */
    public List<Line> lines() {
        return names.heaviestFirst();
    }

    /** One line for each name of a parent. Its figures are those of the {@code name} spans under that parent. */
    public List<Line> callers(String name) {
        return callers.getOrDefault(name, new Sums()).heaviestFirst();
    }

    /** One line for each name of a child of the {@code name} spans. */
    public List<Line> callees(String name) {
        return callees.getOrDefault(name, new Sums()).heaviestFirst();
    }
}
