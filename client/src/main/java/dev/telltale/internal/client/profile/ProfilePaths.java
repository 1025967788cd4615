package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Matches the entries of a profile to the paths of a merged tree. An entry lists each span name once, so the levels of a
 * recursion share their samples. Its list starts at a request from another program, so a list that fits no whole path is
 * tried on the ends of paths.
 */
final class ProfilePaths {
    /** As in {@link ProfileEntry#spans}: the root, and this many of the innermost names. */
    private static final int MAX_SPAN_NAMES = 64;

    private ProfilePaths() {}

    /** @param route empty where the tree does not tell routes apart */
    private record Key(String route, List<String> names) {}

    /** @param routes the subject of the span that each of the names last stood for */
    private record Visit(MergedTree.Node node, List<String> names, List<String> routes) {
        Key keyFrom(int index) {
            return new Key(routes.get(index), names.subList(index, names.size()));
        }
    }

    /** The samples of one key, and the paths that have that key. */
    static final class Shared {
        private final List<StackSample> samples = new ArrayList<>();
        private final Set<String> subjects = new HashSet<>();
        private long selfNanos;
        private long childNanos;
        private boolean hasPath;
        private @Nullable SelfTime selfTime;

        SelfTime selfTime() {
            if (selfTime == null) {
                selfTime = SelfTime.of(samples, selfNanos, childNanos);
            }
            return selfTime;
        }

        double shareOf(MergedTree.Node node) {
            return (double) node.selfNanos() / (double) Math.max(1, selfNanos);
        }
    }

    static boolean hasSubjects(MergedTree.Node top) {
        Deque<MergedTree.Node> todo = new ArrayDeque<>(List.of(top));
        while (!todo.isEmpty() && todo.element().subject().isEmpty()) {
            todo.addAll(todo.remove().children());
        }
        return !todo.isEmpty();
    }

    static Map<MergedTree.Node, Shared> match(MergedTree.Node top, List<ProfileEntry> entries) {
        Map<MergedTree.Node, Shared> matches = new HashMap<>();
        List<Visit> visits = entries.isEmpty() ? List.of() : walk(top);
        Set<String> routes = visits.stream().map(visit -> visit.node.subject()).collect(Collectors.toSet());
        Map<Key, Shared> byKey = new HashMap<>();
        for (ProfileEntry entry : entries) {
            String route = entry.workload().name();
            if (!entry.spans().isEmpty()) {
                byKey.computeIfAbsent(new Key(routes.contains(route) ? route : "", entry.spans()), key -> new Shared())
                        .samples
                        .add(entry.sample());
            }
        }
        for (Visit visit : visits) {
            Shared shared = byKey.get(visit.keyFrom(0));
            if (shared != null) {
                shared.hasPath = true;
                matches.put(visit.node, shared);
            }
        }
        for (Visit visit : visits) {
            for (int from = 1; from < visit.names.size() && !matches.containsKey(visit.node); from++) {
                Shared shared = byKey.get(visit.keyFrom(from));
                if (shared != null && !shared.hasPath) {
                    matches.put(visit.node, shared);
                }
            }
        }
        matches.forEach((node, shared) -> {
            shared.selfNanos += node.selfNanos();
            shared.childNanos += node.totalNanos() - node.selfNanos();
            shared.subjects.add(node.subject());
        });
        // A profile does not say which statement a sample was taken in.
        matches.values().removeIf(shared -> shared.subjects.size() > 1);
        return matches;
    }

    private static List<Visit> walk(MergedTree.Node top) {
        List<Visit> visits = new ArrayList<>();
        for (MergedTree.Node root : top.children()) {
            int next = visits.size();
            visits.add(new Visit(root, List.of(root.name()), List.of(root.subject())));
            for (; next < visits.size(); next++) {
                Visit parent = visits.get(next);
                parent.node.children().forEach(child -> visits.add(below(parent, child, root)));
            }
        }
        return visits;
    }

    private static Visit below(Visit parent, MergedTree.Node child, MergedTree.Node root) {
        List<String> names = new ArrayList<>(parent.names);
        List<String> routes = new ArrayList<>(parent.routes);
        int earlier = names.indexOf(child.name());
        int dropped = earlier >= 0 ? earlier : names.size() > MAX_SPAN_NAMES ? 1 : -1;
        if (dropped >= 0) {
            names.remove(dropped);
            routes.remove(dropped);
        }
        names.add(child.name());
        routes.add(child.subject());
        if (!names.contains(root.name())) {
            names.add(0, root.name());
            routes.add(0, root.subject());
        }
        return new Visit(child, names, routes);
    }
}
