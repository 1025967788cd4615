package dev.telltale.internal.repl.profile;

import dev.telltale.internal.client.profile.FrameTree;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.SampleText;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Draws merged stacks as a table, with each callee indented below its caller. */
record FrameTable(FrameTree root, boolean allFrames) {
    /** Branches below the first of these shares are hidden. The next ones apply while there are too many rows. */
    private static final List<Double> MIN_SHARES = List.of(0.01, 0.02, 0.05, 0.1);

    private static final int MAX_FOLDED_ROWS = 50;
    private static final int MAX_ROWS = 600;
    private static final int MAX_PLAIN_DEPTH = 8;
    private static final int MAX_INDENT = 20;
    private static final double MOSTLY = 0.95;

    /**
     * @param passed the libraries that only lead from the parent to this one, and so have no row
     * @param depth how many callers it has
     * @param forks at how many of those the tree divides
     * @param only whether it is the only callee shown
     */
    private record Row(
            FrameTree node,
            List<FrameTree> passed,
            @Nullable FrameTree parent,
            int depth,
            int forks,
            boolean only) {}

    List<Line> lines(TextLayout layout) {
        double minShare = 0;
        List<Row> rows = List.of();
        for (double share : MIN_SHARES) {
            List<Row> fewer = rows(share);
            if (fewer.isEmpty()) {
                break;
            }
            minShare = share;
            rows = fewer;
            if (rows.size() <= (allFrames ? MAX_ROWS : MAX_FOLDED_ROWS)) {
                break;
            }
        }
        boolean deep = rows.stream().anyMatch(row -> row.depth > MAX_PLAIN_DEPTH);
        int stateColumns = Math.max(
                5, rows.stream().mapToInt(row -> state(row.node).width()).max().orElse(0));
        List<Line> lines = new ArrayList<>();
        lines.add(Line.of("TOTAL  SELF  SAMPLES  STATE", Style.STRONG)
                .padTo(24 + stateColumns)
                .add("FRAME", Style.STRONG));
        for (Row row : rows) {
            FrameTree node = row.node;
            Line line = Line.of(share(node.totalNanos()))
                    .rightAligned(5)
                    .add(Line.of(node.selfNanos() == 0 ? "" : share(node.selfNanos()), Style.STRONG)
                            .rightAligned(6))
                    .add(Line.of(TextFormats.count(node.samples())).rightAligned(9))
                    .add("  ")
                    .add(state(node))
                    .padTo(24 + stateColumns);
            // In a deep tree, a method that has one callee does not indent it, or no room would be left for names.
            line.padTo(line.width() + Math.min(MAX_INDENT, 2 * (deep ? row.forks : row.depth)))
                    .add(deep && row.only ? layout.pick("↳ ", "> ") : "", Style.DIM);
            lines.add(line.add(label(row, layout.width() - line.width(), layout)));
        }
        long hidden = root.children().size()
                + rows.stream().mapToLong(row -> row.node.children().size()).sum()
                - rows.size();
        if (hidden > 0) {
            lines.add(Line.marked(
                    "Hidden: " + TextFormats.count(hidden) + (hidden == 1 ? " branch" : " branches") + " under "
                            + SampleText.percent(Math.max(minShare, MIN_SHARES.get(0))) + ". `--json` has all.",
                    Style.DIM,
                    layout));
        }
        return lines;
    }

    private List<Row> rows(double minShare) {
        List<Row> rows = new ArrayList<>();
        Deque<Row> todo = new ArrayDeque<>(List.of(new Row(root, List.of(), null, -1, -1, false)));
        while (!todo.isEmpty()) {
            Row row = todo.pop();
            if (row.parent != null) {
                rows.add(row);
            }
            List<FrameTree> shown = row.node.applicationFirst().stream()
                    .filter(child -> child.totalNanos() >= minShare * root.totalNanos())
                    .toList();
            boolean only = shown.size() == 1 && row.parent != null;
            for (int i = shown.size() - 1; i >= 0; i--) {
                List<FrameTree> passed = new ArrayList<>();
                FrameTree node = shown.get(i);
                for (; onlyLeadsOn(node); node = node.children().get(0)) {
                    passed.add(node);
                }
                todo.push(new Row(node, passed, row.node, row.depth + 1, row.forks + (only ? 0 : 1), only));
            }
        }
        return rows;
    }

    private static boolean onlyLeadsOn(FrameTree node) {
        return node.isFolded()
                && node.selfNanos() == 0
                && node.children().size() == 1
                && node.children().get(0).isFolded();
    }

    private String share(long nanos) {
        return SampleText.percent((double) nanos / Math.max(1, root.totalNanos()));
    }

    /** The state with the most time, and its share where there are others. */
    private static Line state(FrameTree node) {
        Map.Entry<Activity, Long> most = Collections.max(node.states().entrySet(), Map.Entry.comparingByValue());
        double share = (double) most.getValue() / Math.max(1, node.totalNanos());
        return Line.of(most.getKey().id(), SampleText.style(most.getKey()))
                .add(share < MOSTLY ? " " + SampleText.percent(share) : "", Style.DIM);
    }

    private static Line label(Row row, int columns, TextLayout layout) {
        FrameTree node = row.node;
        CodeLocation at = node.at();
        if (at == null) {
            return Line.of(node.name());
        }
        Style style = node.isApplication() ? Style.NAME : Style.DIM;
        List<String> labels = List.of(node.shortNames().frame(at), SampleText.compact(at));
        if (node.isFolded()) {
            labels = libraryLabels(row, at, layout);
        } else if (layout.width() == TextLayout.UNLIMITED) {
            labels = List.of(at.toString());
        }
        for (String label : labels) {
            if (Line.of(label).width() <= columns) {
                return Line.of(label, style);
            }
        }
        return Line.of(labels.get(labels.size() - 1), style).fitMiddle(columns, layout);
    }

    /** The longest first. The calling line is added where it is not the one that the parent's row shows. */
    private static List<String> libraryLabels(Row row, CodeLocation entry, TextLayout layout) {
        CodeLocation from = (row.passed.isEmpty() ? row.node : row.passed.get(0)).calledFrom();
        String line = from != null
                        && row.parent != null
                        && from.isApplication()
                        && from.line() > 0
                        && !from.equals(row.parent.at())
                ? ", from line " + from.line()
                : "";
        List<String> names = new ArrayList<>();
        row.passed.forEach(library -> names.add(library.name()));
        names.add(row.node.name());
        List<String> labels = new ArrayList<>();
        for (int first = 0; first < names.size(); first++) {
            String libraries = "[" + (first == 0 ? "" : layout.pick("… > ", "... > "))
                    + String.join(" > ", names.subList(first, names.size())) + "]";
            labels.add(libraries + " " + entry.shortMethod() + line);
            labels.add(libraries + line);
        }
        return labels;
    }
}
