package dev.telltale.internal.ui.spans.list;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.spans.flame.ItemDetails;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** Two lines: the root and its duration; then when it began, what it was about, and what is wrong with it. */
final class TraceCell extends ListCell<TraceRow> {
    private static final int MAX_BRIEF_CHARS = 120;

    private final Label name = Widgets.label("", "name");
    private final Label duration = fixed(Widgets.label("", "duration"));
    private final Label time = fixed(Widgets.label("", "muted"));
    private final Label brief = Widgets.label("", "muted");
    private final Label failed = fixed(Widgets.label("failed", "pill", "danger"));
    private final Label running = fixed(Widgets.label("running", "pill", "accent"));
    private final Label orphan = fixed(Widgets.label("orphan", "pill"));
    private final Label repeat = fixed(Widgets.label("", "pill", "warning"));
    private final VBox lines = new VBox(
            new HBox(name, Widgets.spacer(), duration),
            new HBox(time, brief, Widgets.spacer(), repeat, orphan, running, failed));

    TraceCell() {
        lines.getStyleClass().add("trace");
        // The list then gives each cell its own width, and never scrolls sideways.
        setPrefWidth(0);
        // Set once: a graphic that is taken out and put back is styled all over again.
        setGraphic(lines);
    }

    @Override
    protected void updateItem(@Nullable TraceRow row, boolean empty) {
        super.updateItem(row, empty);
        lines.setVisible(row != null);
        if (row == null) {
            setAccessibleText(null);
            return;
        }
        Trace trace = row.trace();
        SpanNode match = row.match();
        name.setText(Text.escape(row.title()));
        duration.setText(DisplayFormats.duration(row.durationNanos())
                + (match == null || match == trace.root()
                        ? ""
                        : " of " + DisplayFormats.duration(trace.root().durationNanos())));
        time.setText(DisplayFormats.time(trace.root().startNanos()).substring(0, "00:00:00".length()));
        String about = row.brief().isEmpty() ? DisplayFormats.count(trace.size(), "span") : row.brief();
        brief.setText(about.substring(0, Math.min(MAX_BRIEF_CHARS, about.length())));
        if (row.repeat() != null) {
            String repeated = row.repeat().first().name();
            repeat.setText(DisplayFormats.count(row.repeatCount()) + " \u00d7 "
                    + Text.escape(repeated.substring(repeated.lastIndexOf('.') + 1)));
        }
        Widgets.showIf(failed, trace.failed());
        Widgets.showIf(running, trace.running());
        Widgets.showIf(orphan, trace.orphan());
        Widgets.showIf(repeat, row.repeat() != null);
        setAccessibleText(Stream.of(name, duration, failed, running, orphan, repeat, time, brief)
                .filter(Label::isVisible)
                .map(Label::getText)
                .collect(Collectors.joining(ItemDetails.SEPARATOR)));
    }

    private static Label fixed(Label label) {
        label.setMinWidth(Region.USE_PREF_SIZE);
        return label;
    }
}
