package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.protocol.Message;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Spans added up by their path of names, as in {@link MergedTree}. It can be walked in order, subtracted from and saved. Nothing
 * here recurses, since paths can be very deep.
 */
public final class CallPath {
    /** The state topic of a saved recording that holds the sums. */
    static final String TOPIC = "paths";

    /** A saved path is its depth, the index of its name, its count, errors, total time and self time. */
    private static final int STRIDE = 6;

    private final String name;
    private final int depth;
    private final Map<String, CallPath> children = new HashMap<>();
    private long count;
    private long errors;
    private long totalNanos;
    private long selfNanos;

    private CallPath(String name, int depth) {
        this.name = name;
        this.depth = depth;
    }

    /** A nameless root, with every trace that the model has finished below it. */
    public static CallPath of(Model model) {
        return of(model.merged());
    }

    public static CallPath of(MergedTree.Node merged) {
        CallPath root = new CallPath("", 0);
        root.add(merged, 1);
        return root;
    }

    public String name() {
        return name;
    }

    /** 0 for the nameless root. */
    public int depth() {
        return depth;
    }

    public long count() {
        return count;
    }

    public long errors() {
        return errors;
    }

    public long totalNanos() {
        return totalNanos;
    }

    public long selfNanos() {
        return selfNanos;
    }

    /** Heaviest first. */
    public List<CallPath> children() {
        return children.values().stream()
                .sorted(Comparator.comparingLong(CallPath::totalNanos)
                        .reversed()
                        .thenComparing(CallPath::name))
                .toList();
    }

    /** This and all below it, each parent before its children. */
    public List<CallPath> inOrder() {
        List<CallPath> all = new ArrayList<>();
        Deque<CallPath> todo = new ArrayDeque<>(List.of(this));
        while (!todo.isEmpty()) {
            CallPath path = todo.pop();
            all.add(path);
            List<CallPath> below = path.children();
            for (int i = below.size() - 1; i >= 0; i--) {
                todo.push(below.get(i));
            }
        }
        return all;
    }

    /** With a sign of -1, takes a part of this tree away. Paths that this lacks are then passed over. */
    void add(MergedTree.Node merged, int sign) {
        record Pair(CallPath path, MergedTree.Node node) {}
        Deque<Pair> todo = new ArrayDeque<>(List.of(new Pair(this, merged)));
        while (!todo.isEmpty()) {
            Pair pair = todo.pop();
            MergedTree.Node node = pair.node;
            pair.path.add(sign * node.count(), sign * node.errors(), sign * node.totalNanos(), sign * node.selfNanos());
            for (MergedTree.Node child : node.children()) {
                if (sign > 0 || pair.path.children.containsKey(child.name())) {
                    todo.push(new Pair(pair.path.below(child.name()), child));
                }
            }
        }
    }

    /** The value of the state topic. */
    Map<String, Object> toSaved() {
        Map<String, Integer> names = new LinkedHashMap<>();
        List<Long> numbers = new ArrayList<>();
        for (CallPath path : inOrder()) {
            long index = names.computeIfAbsent(path.name, key -> names.size());
            numbers.addAll(List.of((long) path.depth, index, path.count, path.errors, path.totalNanos, path.selfNanos));
        }
        return Map.of("names", List.copyOf(names.keySet()), "paths", numbers);
    }

    static void addSaved(Message saved, MergedTree tree) {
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

    private CallPath below(String childName) {
        return children.computeIfAbsent(childName, key -> new CallPath(key, depth + 1));
    }

    private void add(long calls, long failures, long total, long self) {
        count = Math.max(0, count + calls);
        errors = Math.max(0, errors + failures);
        totalNanos = Math.max(0, totalNanos + total);
        selfNanos = Math.max(0, selfNanos + self);
    }
}
