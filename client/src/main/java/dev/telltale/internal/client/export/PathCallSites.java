package dev.telltale.internal.client.export;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The lines that the spans on each path of names were seen to be started from. */
final class PathCallSites {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_PATHS = 10_000;
    private static final int MAX_NAMED = 3;

    private final Map<List<String>, Set<String>> byPath = new HashMap<>();

    void add(Trace trace) {
        List<String> path = new ArrayList<>();
        for (SpanNode span : trace.spans()) {
            path.subList(span.depth(), path.size()).clear();
            path.add(span.name());
            CodeLocation at = span.at();
            if (at != null && path.size() <= MAX_DEPTH && (byPath.size() < MAX_PATHS || byPath.containsKey(path))) {
                Set<String> lines = byPath.computeIfAbsent(List.copyOf(path), key -> new TreeSet<>());
                if (lines.size() <= MAX_NAMED) {
                    lines.add(at.toString());
                }
            }
        }
    }

    /** The lines, joined by "or"; empty if none is known. */
    String describe(List<String> path) {
        Set<String> lines = path.size() > MAX_DEPTH ? Set.of() : byPath.getOrDefault(path, Set.of());
        return lines.stream().limit(MAX_NAMED).collect(Collectors.joining(" or "))
                + (lines.size() > MAX_NAMED ? " or elsewhere" : "");
    }
}
