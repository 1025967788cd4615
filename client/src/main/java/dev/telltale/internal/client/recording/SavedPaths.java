package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.MergedTree.Node;
import dev.telltale.internal.protocol.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** The state topic of a saved recording that holds the sums of the traces that were not kept. */
final class SavedPaths {
    static final String TOPIC = "paths";

    private static final List<ToLongFunction<Node>> SUMS =
            List.of(Node::count, Node::errors, Node::totalNanos, Node::selfNanos);
    /** A saved path is its depth, the index of its name, and its sums. */
    private static final int STRIDE = 2 + SUMS.size();

    private SavedPaths() {}

    /** The topic's value: all the traces, less those that are kept. It is empty if that leaves none. */
    static Map<String, Object> of(Node all, Node kept) {
        if (all.count() <= kept.count()) {
            return Map.of();
        }
        Map<String, Integer> names = new LinkedHashMap<>();
        List<Long> numbers = new ArrayList<>();
        // For each depth of the present path, the kept nodes that a node there may match.
        List<Map<String, Node>> candidates = new ArrayList<>(List.of(Map.of(kept.name(), kept)));
        for (CallPath path : CallPath.inOrder(all)) {
            Node part = candidates.get(path.depth()).get(path.node().name());
            candidates.subList(path.depth() + 1, candidates.size()).clear();
            candidates.add(
                    part == null
                            ? Map.of()
                            : part.children().stream().collect(Collectors.toMap(Node::name, child -> child)));
            numbers.add((long) path.depth());
            numbers.add((long) names.computeIfAbsent(path.node().name(), key -> names.size()));
            for (ToLongFunction<Node> sum : SUMS) {
                numbers.add(Math.max(0, sum.applyAsLong(path.node()) - (part == null ? 0 : sum.applyAsLong(part))));
            }
        }
        return Map.of("names", List.copyOf(names.keySet()), "paths", numbers);
    }

    static void addTo(MergedTree tree, Message saved) {
        List<String> names = saved.texts("names");
        long[] numbers = ModelSink.numbers(saved, "paths");
        long deepest = 0;
        for (int at = 0; at + STRIDE <= numbers.length; at += STRIDE) {
            long level = numbers[at];
            long index = numbers[at + 1];
            if (level > deepest
                    || index >= names.size()
                    || Arrays.stream(numbers, at, at + STRIDE).anyMatch(number -> number < 0)) {
                return;
            }
            tree.addSums(
                    (int) level,
                    names.get((int) index),
                    numbers[at + 2],
                    numbers[at + 3],
                    numbers[at + 4],
                    numbers[at + 5]);
            deepest = level + 1;
        }
    }
}
