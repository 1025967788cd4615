package dev.telltale.internal.ui.spans.table;

import dev.telltale.internal.client.analysis.CallTable;
import dev.telltale.internal.client.analysis.CallTable.Line;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.ui.spans.flame.ItemDetails;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.function.ToLongFunction;
import javafx.scene.control.ProgressBar;

/** A table of lines from a {@link CallTable}. Each time is also shown as a share of a total. */
final class LineTable {
    final KeyedTable<Row> table;

    record Row(Line line, String shortName, long wholeNanos) {
        String name() {
            return line.name();
        }
    }

    /** @param full whether there is room for every column */
    LineTable(String id, String heading, String none, boolean full) {
        table = new KeyedTable<>(id, heading, Row::name);
        table.node().setPlaceholder(Widgets.label(none, "muted"));
        table.text(heading, 200, row -> caption(row.name())).shortened(row -> caption(row.shortName));
        count("Calls", Line::calls);
        if (full) {
            count("Failed", Line::errors);
            time("Self", Line::selfNanos);
        }
        time("Total", Line::totalNanos);
    }

    void show(List<Line> lines, long wholeNanos) {
        ShortNames names = ShortNames.among(lines.stream().map(Line::name).toList());
        table.update(lines.stream()
                .map(line -> new Row(line, names.of(line.name()), wholeNanos))
                .toList());
    }

    private static String caption(String name) {
        return name.equals(CallTable.NO_CALLER) ? "(root of a trace)" : name;
    }

    private void count(String heading, ToLongFunction<Line> count) {
        table.number(heading, 76, row -> (double) count.applyAsLong(row.line), row -> {
            long value = count.applyAsLong(row.line);
            return value == 0 ? DisplayFormats.NONE : DisplayFormats.count(value);
        });
    }

    private void time(String heading, ToLongFunction<Line> nanos) {
        table.number(heading, 164, row -> (double) nanos.applyAsLong(row.line), row -> {
                    long value = nanos.applyAsLong(row.line);
                    return DisplayFormats.duration(value) + "  ("
                            + ItemDetails.percent((double) value, (double) row.wholeNanos) + ")";
                })
                .graphic(
                        () -> new ProgressBar(0),
                        (bar, row) -> bar.setProgress(Math.min(
                                1, (double) nanos.applyAsLong(row.line) / (double) Math.max(1, row.wholeNanos))));
    }
}
