package dev.telltale.internal.ui.profile;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.MethodTime;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.spans.flame.ItemDetails;
import dev.telltale.internal.ui.spans.flame.SampleLabels;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.SourcePane;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.function.ToLongFunction;
import javafx.scene.control.Label;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** The methods of a scope, the application's first. */
final class MethodTable extends BorderPane {
    private final KeyedTable<MethodRow> table = new KeyedTable<>("profile-methods", "Methods", MethodRow::name);
    private final Label line = Widgets.label("", "muted");
    private final TraceButton trace;

    private final SourcePane source;
    private ShortNames names = ShortNames.NONE;

    MethodTable(ViewContext context, TraceButton trace) {
        source = new SourcePane(context, 1);
        this.trace = trace;
        table.text("Method", 230, MethodRow::name)
                .shortened(row -> names.method(row.method().at()))
                .styled(row -> row.method().at().isApplication() ? "" : "muted");
        table.text("Line", 140, row -> SampleLabels.line(row.method().at())).styled(row -> "muted");
        share("Self", MethodTime::selfNanos);
        share("Total", MethodTime::totalNanos);
        table.number(
                "Samples",
                88,
                row -> (double) row.method().samples(),
                row -> DisplayFormats.count(row.method().samples()));
        table.text("Self time was", 220, row -> mainState(row.method()));
        table.node().setPlaceholder(Widgets.label("No method matches the search.", "muted"));
        table.onSelect(this::selected);
        table.onOpen(row -> trace.trace());
        HBox footer = Widgets.bar(line, Widgets.spacer(), trace.node());
        footer.getStyleClass().add("footer");
        setCenter(table.node());
        setBottom(new VBox(footer, source));
    }

    /** @param wanted a frame of the method to select, or null to keep the selection */
    void show(List<MethodRow> rows, @Nullable CodeLocation wanted) {
        names = ShortNames.among(rows.stream().map(MethodRow::name).toList());
        table.update(rows);
        if (wanted != null) {
            table.select(wanted.qualifiedMethod());
        }
        table.selectFirstIfNone();
        selected();
    }

    private void selected() {
        MethodRow row = table.selected();
        trace.offer(row == null ? null : row.method().at());
        source.show(row == null ? null : row.method().at(), List.of());
        line.setText(row == null ? "" : Text.escape(row.method().at().toString()));
    }

    private void share(String title, ToLongFunction<MethodTime> nanos) {
        table.number(title, 68, row -> (double) nanos.applyAsLong(row.method()), row -> {
            long part = nanos.applyAsLong(row.method());
            return part == 0 ? DisplayFormats.NONE : ItemDetails.percent((double) part, (double) row.wholeNanos());
        });
    }

    private static String mainState(MethodTime method) {
        return SampleLabels.ranked(method.states()).stream()
                .findFirst()
                .map(state -> ItemDetails.percent(
                                (double) method.states().getOrDefault(state, 0L), (double) method.selfNanos())
                        + " " + state.phrase())
                .orElse(DisplayFormats.NONE);
    }
}
