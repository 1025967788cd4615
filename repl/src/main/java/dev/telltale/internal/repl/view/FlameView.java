package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.recording.CallPath;
import dev.telltale.internal.client.span.MergedTree.Node;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.Column.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Merged traces: a flame graph with the roots on top, and under it the figures that its blocks have no room for. */
public record FlameView(Node top) implements ResultView {
    private static final int MAX_LEVELS = 24;
    private static final int MAX_ROWS = 60;
    private static final List<Style> COLOURS =
            List.of(Style.FLAME_1, Style.FLAME_2, Style.FLAME_3, Style.FLAME_4, Style.FLAME_5);

    /** From and to are in columns. */
    private record Block(Node node, double from, double to) {}

    @Override
    public List<String> json() {
        return top.children().stream()
                .map(root -> TreeJson.write(
                        root,
                        node -> ResultView.object(
                                "name", node.name(),
                                "count", node.count(),
                                "total", node.totalNanos(),
                                "self", node.selfNanos(),
                                "errors", node.errors()),
                        Node::children))
                .toList();
    }

    @Override
    public List<Line> lines(TextLayout layout) {
        List<Line> lines = new ArrayList<>();
        lines.add(Line.of(
                TextFormats.count(top.count(), "trace") + ", " + TextFormats.duration(top.totalNanos()) + " in all",
                Style.DIM));
        int columns = layout.width() == TextLayout.UNLIMITED ? layout.pageWidth() : layout.width();
        List<Block> level = below(List.of(new Block(top, 0, columns)));
        for (int depth = 0; depth < MAX_LEVELS && !level.isEmpty(); depth++, level = below(level)) {
            lines.add(draw(level, layout));
        }
        lines.add(new Line());
        lines.addAll(figures(layout));
        return lines;
    }

    /** Children that ran in parallel can outweigh their parent, and are then squeezed to its width. */
    private static List<Block> below(List<Block> level) {
        List<Block> blocks = new ArrayList<>();
        for (Block parent : level) {
            long sum =
                    parent.node.children().stream().mapToLong(Node::totalNanos).sum();
            double scale = (parent.to - parent.from) / Math.max(1, Math.max(sum, parent.node.totalNanos()));
            double from = parent.from;
            for (Node child : parent.node.children()) {
                double to = from + child.totalNanos() * scale;
                if (Math.round(to) > Math.round(from)) {
                    blocks.add(new Block(child, from, to));
                }
                from = to;
            }
        }
        return blocks;
    }

    /** Each block has an edge of its own, so the graph reads without colour too. */
    private static Line draw(List<Block> level, TextLayout layout) {
        Line line = new Line();
        for (Block block : level) {
            int from = (int) Math.round(block.from);
            int width = (int) Math.round(block.to) - from;
            String name = block.node.name();
            while (Line.of(name).width() > width - 2 && name.contains(".")) {
                name = name.substring(name.indexOf('.') + 1);
            }
            String inside = width < 6 && Line.of(name).width() > width - 2
                    ? ""
                    : Line.of(name).fit(width - 2, layout).toString();
            String filler = " ".repeat(Math.max(0, width - 2 - Line.of(inside).width()));
            line.padTo(from)
                    .add(
                            width == 1 ? "|" : "[" + inside + filler + "]",
                            COLOURS.get(Math.floorMod(block.node.name().hashCode(), COLOURS.size())));
        }
        return line;
    }

    private List<Line> figures(TextLayout layout) {
        List<CallPath> all = CallPath.inOrder(top).stream().skip(1).toList();
        long least = all.size() <= MAX_ROWS
                ? 0
                : all.stream()
                        .mapToLong(row -> row.node().totalNanos())
                        .sorted()
                        .toArray()[all.size() - MAX_ROWS];
        List<CallPath> rows = new ArrayList<>();
        int reach = 1;
        for (CallPath row : all) {
            if (row.depth() <= reach) {
                boolean shown = row.node().totalNanos() >= least && rows.size() < MAX_ROWS;
                reach = shown ? row.depth() + 1 : row.depth();
                if (shown) {
                    rows.add(row);
                }
            }
        }
        List<Line> lines = new ArrayList<>(table(rows).lines(layout));
        if (rows.size() < all.size()) {
            lines.add(Line.marked(
                    "Left out: " + TextFormats.count(all.size() - rows.size(), "lighter path") + ". `--json` has all.",
                    Style.DIM,
                    layout));
        }
        return lines;
    }

    private TextTable<CallPath> table(List<CallPath> rows) {
        return new TextTable<>(rows)
                .column(
                        "name",
                        Kind.NAME,
                        row -> Line.of("  ".repeat(Math.min(row.depth() - 1, 12)))
                                .add(row.node().name(), Style.NAME))
                .count("count", row -> row.node().count())
                .duration("total", row -> row.node().totalNanos())
                .duration("self", row -> row.node().selfNanos())
                .column(
                        "share",
                        Kind.NUMBER,
                        row -> Line.of(String.format(
                                Locale.ROOT,
                                "%.1f%%",
                                100.0 * row.node().totalNanos() / Math.max(1, top.totalNanos()))))
                .column(
                        "errors",
                        Kind.NUMBER,
                        row -> Line.of(
                                row.node().errors() == 0
                                        ? ""
                                        : TextFormats.count(row.node().errors()),
                                Style.ERROR));
    }
}
