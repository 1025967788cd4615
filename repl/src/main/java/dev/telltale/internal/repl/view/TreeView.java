package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.SpanLabels;
import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.profile.CallingLines;
import dev.telltale.internal.client.profile.SelfTime;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.summary.TraceSummary;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.repl.text.Bars;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A span and all below it, with a bar for when each ran, and what the samples show of its self time.
 *
 * @param top the trace's root, or any span in it
 * @param folding whether repeated children are one row with a count. JSON always has every span
 */
public record TreeView(Trace trace, SpanNode top, boolean folding) implements ResultView {
    private static final int MAX_FOLDED_ROWS = 200;
    private static final int MAX_ROWS = 10_000;
    private static final int MAX_INDENT = 36;
    private static final int TIME_COLUMNS = 8;
    private static final int MAX_FIELD_LINES = 3;
    private static final int MIN_SUBJECT_COLUMNS = 12;

    /** These fields are left out where the label shows the same. */
    private static final Set<String> LABEL_KEYS =
            Set.of("method", "route", "path", "url", "sql", "command", "rpc", "topic");

    /** @param branch what comes before the name; {@code stem}, before the lines under it */
    private record Row(SiblingGroup fold, String branch, String stem) {}

    public TreeView(Trace trace) {
        this(trace, trace.root(), true);
    }

    @Override
    public List<String> json() {
        CallingLines callers = new CallingLines();
        return List.of(TreeJson.write(top, span -> object(span, callers), SpanNode::children));
    }

    @Override
    public List<Line> lines(TextLayout layout) {
        List<Row> rows = new ArrayList<>();
        Deque<Row> todo = new ArrayDeque<>(List.of(new Row(new SiblingGroup(top), "", "")));
        while (!todo.isEmpty() && rows.size() < (folding ? MAX_FOLDED_ROWS : MAX_ROWS)) {
            Row row = todo.pop();
            rows.add(row);
            List<SiblingGroup> children = row.fold.children(folding);
            String stem = row.stem.length() > MAX_INDENT ? layout.pick("…", "~") : row.stem;
            for (int i = children.size() - 1; i >= 0; i--) {
                boolean last = i == children.size() - 1;
                todo.push(new Row(
                        children.get(i),
                        stem + (last ? layout.pick("└─ ", "`- ") : layout.pick("├─ ", "|- ")),
                        stem + (last ? "   " : layout.pick("│  ", "|  "))));
            }
        }
        List<Line> lines = draw(rows, layout);
        if (!todo.isEmpty()) {
            lines.add(Line.marked(
                    "Only the first " + rows.size() + " rows are shown. `--json` has all.", Style.WARNING, layout));
        }
        lines.addAll(SummaryText.lines(TraceSummary.of(trace, top), layout));
        lines.add(new Line());
        return lines;
    }

    private List<Line> draw(List<Row> rows, TextLayout layout) {
        int barColumns = Math.max(6, layout.pageWidth() / 4);
        int room = Math.max(10, layout.pageWidth() - barColumns - 2 * TIME_COLUMNS - 2);
        int longest = rows.stream()
                .mapToInt(row -> label(row, room, layout).width())
                .max()
                .orElse(0);
        int nameColumns = layout.width() == TextLayout.UNLIMITED ? Math.max(room, longest) : room;
        long start = top.startNanos();
        long end = rows.stream().mapToLong(row -> row.fold.endNanos()).max().orElse(start);
        double length = Math.max(1, end - start);
        List<Line> lines = new ArrayList<>();
        lines.add(heading(nameColumns, layout));
        CallingLines callers = new CallingLines();
        for (Row row : rows) {
            SiblingGroup fold = row.fold;
            Line line = label(row, room, layout).fitMiddle(nameColumns, layout);
            Line fields = fields(fold, line.toString());
            boolean inline = line.width() + 2 + fields.width() <= nameColumns;
            line.add(inline ? Line.of("  ").add(fields) : new Line())
                    .padTo(nameColumns)
                    .add(Line.of(TextFormats.duration(fold.totalNanos()), Style.STRONG)
                            .rightAligned(TIME_COLUMNS))
                    .add(Line.of(TextFormats.duration(fold.selfNanos())).rightAligned(TIME_COLUMNS))
                    .add("  ")
                    .add(Bars.range(
                            (fold.first().startNanos() - start) / length,
                            (fold.endNanos() - start) / length,
                            barColumns,
                            barStyle(fold),
                            layout));
            lines.add(line.fit(layout.width(), layout));
            boolean parent = fold.spans().stream().anyMatch(span -> span.firstChild() != null);
            String stem = row.stem + (parent ? layout.pick("│ ", "| ") : "  ");
            List<CodeLocation> at = showsCaller(fold) ? callers.of(fold.spans()) : List.of();
            List<Line> details = new ArrayList<>(
                    List.of(inline ? new Line() : fields, SampleText.calledAt(at), failure(fold.first())));
            if (!folding || SampleText.isWorthOpening(fold.selfNanos(), top.durationNanos())) {
                details.addAll(SampleText.lines(SelfTime.of(fold.spans()), at, layout.width() - stem.length()));
            }
            details.forEach(detail -> lines.addAll(under(stem, detail, layout)));
        }
        return lines;
    }

    /** Other spans have a name that says where they are, and JSON has the line of each. */
    private boolean showsCaller(SiblingGroup fold) {
        return fold.repeat() || fold.first().equals(top) || OutgoingCalls.isCall(fold.first());
    }

    /** Wrapped onto a few lines at most, so that one long value cannot push the tree off the screen. */
    private static List<Line> under(String stem, Line text, TextLayout layout) {
        int room = Math.max(10, layout.width() - stem.length());
        return text.width() == 0
                ? List.of()
                : text.fit(room * MAX_FIELD_LINES, layout).wrap(room, 2).stream()
                        .map(part -> Line.of(stem, Style.DIM).add(part))
                        .toList();
    }

    private Line heading(int nameColumns, TextLayout layout) {
        Line heading = Line.of(TextFormats.clock(top.startNanos()) + "  " + top.thread(), Style.DIM)
                .fit(nameColumns, layout)
                .padTo(nameColumns)
                .add(Line.of("total", Style.DIM).rightAligned(TIME_COLUMNS))
                .add(Line.of("self", Style.DIM).rightAligned(TIME_COLUMNS));
        return heading.add(top.depth() == 0 && trace.orphan() ? "  orphan" : "", Style.WARNING);
    }

    /** A route or a statement that does not fit is cut at its end, and the fields below the row then have all of it. */
    private Line label(Row row, int columns, TextLayout layout) {
        SpanNode span = row.fold.first();
        Line after = new Line();
        if (row.fold.spans().size() > 1) {
            after.add(
                    layout.pick(" ×", " x") + TextFormats.count(row.fold.spans().size()),
                    row.fold.repeat() ? Style.WARNING : Style.STRONG);
        }
        SpanNode parent = span.parent();
        if (parent != null && !parent.source().equals(span.source())) {
            after.add(" @" + span.source().name(), Style.STRONG);
        }
        switch (span.status()) {
            case OK -> {}
            case ERROR -> after.add(" failed", Style.ERROR);
            case RUNNING, LOST -> after.add(" " + span.status().label(), Style.WARNING);
        }
        Line label = Line.of(row.branch, Style.DIM);
        String subject = SpanLabels.subject(span);
        Line name = subject.isEmpty()
                ? Line.of(trace.shortNames().of(span.name()), Style.NAME)
                : Line.of(subject, Style.NAME)
                        .fit(Math.max(MIN_SUBJECT_COLUMNS, columns - label.width() - after.width()), layout);
        return label.add(name).add(after);
    }

    private static Style barStyle(SiblingGroup fold) {
        if (fold.first().status() == SpanNode.Status.ERROR) {
            return Style.ERROR;
        }
        return fold.repeat() ? Style.WARNING : Style.BAR;
    }

    /** The fields that all the spans of a row share. If the label is not the span's name, they begin with that name. */
    private static Line fields(SiblingGroup fold, String label) {
        FieldValues shared = fold.first().fields();
        for (SpanNode span : fold.spans().subList(1, fold.spans().size())) {
            FieldValues own = span.fields();
            shared.measurements().entrySet().retainAll(own.measurements().entrySet());
            shared.metadata().entrySet().retainAll(own.metadata().entrySet());
        }
        // The lines about the self time show it.
        shared.measurements().remove("async_duration");
        if (!SiblingGroup.statement(fold.first()).isEmpty()) {
            shared.metadata().putIfAbsent("sql", SiblingGroup.statement(fold.first()));
        }
        if (fold.first().status() == SpanNode.Status.ERROR) {
            shared.metadata().keySet().removeAll(List.of("kind", "reason"));
        }
        if (SpanLabels.subject(fold.first()).isEmpty()) {
            return TextFormats.fields(shared.measurements(), shared.metadata());
        }
        shared.metadata()
                .entrySet()
                .removeIf(field -> LABEL_KEYS.contains(field.getKey())
                        && (" " + label + " ").contains(" " + field.getValue() + " "));
        Line rest = TextFormats.fields(shared.measurements(), shared.metadata());
        return Line.of(fold.first().name() + (rest.width() > 0 ? " " : ""), Style.DIM)
                .add(rest);
    }

    /** The cause of a failure. It is shown only on the span where it began, not on each span that it passed through. */
    private static Line failure(SpanNode span) {
        String cause = cause(span);
        return cause.isEmpty() || span.children().stream().anyMatch(child -> cause.equals(cause(child)))
                ? new Line()
                : Line.of(cause, Style.ERROR);
    }

    private static String cause(SpanNode span) {
        if (span.status() != SpanNode.Status.ERROR) {
            return "";
        }
        Map<String, @Nullable Object> metadata = span.fields().metadata();
        String kind = Objects.toString(metadata.get("kind"), "failed");
        Object reason = metadata.get("reason");
        return kind.substring(kind.lastIndexOf('.') + 1)
                + (Objects.toString(reason, "").isEmpty() ? "" : ": " + reason);
    }

    private Map<String, @Nullable Object> object(SpanNode span, CallingLines callers) {
        FieldValues fields = span.fields();
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        object.put("name", span.name());
        object.put("duration", span.durationNanos());
        object.put("self", span.selfNanos());
        object.put("status", span.status().label());
        object.put("time", span.startNanos());
        object.put("thread", span.thread());
        object.put("program", span.source().name());
        object.put("span", Ids.span(span.id()));
        if (span.equals(top)) {
            object.put("trace", trace.traceId());
            object.put("orphan", top.depth() == 0 && trace.orphan());
        }
        object.put("measurements", fields.measurements());
        object.put("metadata", fields.metadata());
        object.put("at", Objects.toString(callers.of(span), ""));
        object.put("samples", SampleText.json(SelfTime.of(List.of(span))));
        return object;
    }
}
