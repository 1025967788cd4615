package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.PathSamples.Detail;
import dev.telltale.internal.client.profile.SelfTime;
import dev.telltale.internal.client.recording.CallPath;
import dev.telltale.internal.client.span.MergedTree.Node;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.Column.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Merged traces: a flame graph with the roots on top, and under it the figures that its blocks have no room for.
 *
 * @param details the samples and calling lines of the nodes that have any
 */
public record FlameView(Node top, Map<Node, Detail> details, ShortNames names) implements ResultView {
    private static final int MAX_LEVELS = 24;
    private static final int MAX_ROWS = 60;
    private static final List<Style> COLOURS =
            List.of(Style.FLAME_1, Style.FLAME_2, Style.FLAME_3, Style.FLAME_4, Style.FLAME_5);

    /** From and to are in columns. With a {@code part}, the block is that part of the node's self time. */
    private record Block(Node node, SelfTime.@Nullable Part part, double from, double to) {
        int width() {
            return (int) (Math.round(to) - Math.round(from));
        }
    }

    public FlameView(Node top, Map<Node, Detail> details) {
        this(top, details, top.shortNames());
    }

    @Override
    public List<String> json() {
        return top.children().stream()
                .map(root -> TreeJson.write(root, this::object, Node::children))
                .toList();
    }

    @Override
    public List<Line> lines(TextLayout layout) {
        List<Line> lines = new ArrayList<>();
        lines.add(Line.of(
                TextFormats.count(top.count(), "trace") + ", " + TextFormats.duration(top.totalNanos()) + " in all",
                Style.DIM));
        int columns = layout.width() == TextLayout.UNLIMITED ? layout.pageWidth() : layout.width();
        List<Block> level = below(List.of(new Block(top, null, 0, columns)));
        boolean sampled = false;
        for (int depth = 0; depth < MAX_LEVELS && !level.isEmpty(); depth++, level = below(level)) {
            lines.add(draw(level, layout));
            sampled |= level.stream().anyMatch(block -> block.part != null);
        }
        if (sampled) {
            lines.add(Line.of("[spans] are measured. ~Self time~ is estimated from stack samples.", Style.DIM));
        }
        lines.add(new Line());
        lines.addAll(figures(layout));
        return lines;
    }

    private Detail detail(Node node) {
        return details.getOrDefault(node, Detail.NONE);
    }

    private Map<String, @Nullable Object> object(Node node) {
        List<CodeLocation> lines = detail(node).callingLines();
        return ResultView.object(
                "name", node.name(),
                "count", node.count(),
                "total", node.totalNanos(),
                "self", node.selfNanos(),
                "errors", node.errors(),
                "at", lines.isEmpty() ? "" : lines.get(0).toString(),
                "samples", SampleText.json(detail(node).selfTime()));
    }

    /** Children that ran in parallel can outweigh their parent, and are then squeezed to its width. */
    private List<Block> below(List<Block> level) {
        List<Block> blocks = new ArrayList<>();
        for (Block parent : level) {
            if (parent.part != null) {
                continue;
            }
            long sum = parent.node.selfNanos()
                    + parent.node.children().stream()
                            .mapToLong(Node::totalNanos)
                            .sum();
            double scale = (parent.to - parent.from) / Math.max(1, Math.max(sum, parent.node.totalNanos()));
            double from = parent.from;
            for (Node child : parent.node.children()) {
                double to = from + child.totalNanos() * scale;
                blocks.add(new Block(child, null, from, to));
                from = to;
            }
            for (SelfTime.Part part : detail(parent.node).selfTime().parts()) {
                double to = Math.min(parent.to, from + part.share() * parent.node.selfNanos() * scale);
                blocks.add(new Block(parent.node, part, from, to));
                from = to;
            }
        }
        blocks.removeIf(block -> block.width() <= 0);
        return blocks;
    }

    /** Each block has an edge of its own, so the graph reads without colour too. */
    private Line draw(List<Block> level, TextLayout layout) {
        Line line = new Line();
        for (Block block : level) {
            int from = (int) Math.round(block.from);
            int width = block.width();
            if (block.part != null) {
                line.padTo(from).add(sampled(block.part, width));
                continue;
            }
            String name = block.node.label(names);
            while (block.node.subject().isEmpty() && Line.of(name).width() > width - 2 && name.contains(".")) {
                name = name.substring(name.indexOf('.') + 1);
            }
            String inside = width < 6 && Line.of(name).width() > width - 2
                    ? ""
                    : Line.of(name).fit(width - 2, layout).toString();
            String filler = " ".repeat(Math.max(0, width - 2 - Line.of(inside).width()));
            line.padTo(from)
                    .add(
                            width == 1 ? "|" : "[" + inside + filler + "]",
                            COLOURS.get(Math.floorMod(block.node.key().hashCode(), COLOURS.size())));
        }
        return line;
    }

    /** It has no brackets and no colour, unlike a span. A space at its end parts it from the next block. */
    private static Line sampled(SelfTime.Part part, int width) {
        String state = part.time().activity().id();
        CodeLocation at = part.time().at();
        List<String> labels = at == null
                ? List.of(state)
                : List.of(
                        state + " " + at.shortMethod() + (at.line() > 0 ? ":" + at.line() : ""),
                        state + " " + at.method(),
                        state);
        Line label = labels.stream()
                .map(Line::of)
                .filter(text -> text.width() <= width - 3)
                .findFirst()
                .orElse(new Line());
        Line line = Line.of(SampleText.MARK, Style.DIM).add(label);
        return line.add(SampleText.MARK.repeat(Math.max(0, width - 1 - line.width())), Style.DIM);
    }

    private List<Line> under(CallPath row, TextLayout layout) {
        Detail detail = detail(row.node());
        int indent = indent(row);
        List<Line> lines = new ArrayList<>(List.of(SampleText.calledAt(detail.callingLines())));
        if (SampleText.isWorthOpening(row.node().selfNanos(), top.totalNanos())) {
            lines.addAll(SampleText.lines(detail.selfTime(), detail.callingLines(), layout.width() - indent - 2));
        }
        return lines.stream()
                .filter(line -> line.width() > 0)
                .map(line -> new Line().padTo(indent).add(line))
                .toList();
    }

    private static int indent(CallPath row) {
        return 2 * Math.min(row.depth() - 1, 12);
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
        List<Line> lines =
                new ArrayList<>(table(rows).details(row -> under(row, layout)).lines(layout));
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
                        row -> new Line().padTo(indent(row)).add(row.node().label(names), Style.NAME))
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
