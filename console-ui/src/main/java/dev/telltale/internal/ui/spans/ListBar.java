package dev.telltale.internal.ui.spans;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.spans.list.TraceCriteria;
import dev.telltale.internal.ui.spans.list.TraceListState;
import dev.telltale.internal.ui.spans.list.TraceOrder;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.EnumChooser;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.Map;
import javafx.scene.control.Button;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Label;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** The controls that choose which traces are listed. */
final class ListBar extends VBox {
    /** The lists whose buttons show a count, and the style of each count. */
    private static final Map<TraceOrder, String> COUNTED = Map.of(
            TraceOrder.FAILED,
            "danger",
            TraceOrder.REPEATS,
            "warning",
            TraceOrder.RUNNING,
            "accent",
            TraceOrder.ORPHANS,
            "neutral");

    private final EnumChooser<TraceOrder> orders;
    private final SearchField filter;
    private final Button chip;
    private NavigationTarget.@Nullable Traces narrowing;

    ListBar(Runnable changed) {
        orders = new EnumChooser<>("spans-show-", TraceOrder.NEWEST, TraceOrder::label, changed);
        COUNTED.forEach((order, tone) -> {
            orders.button(order).setGraphic(Widgets.label("0", "pill", "count", tone));
            orders.button(order).setContentDisplay(ContentDisplay.RIGHT);
        });
        filter = new SearchField("spans-filter", "Filter traces: words, or duration > 10ms and sql ~ join", changed);
        chip = Widgets.button("", Feather.X, () -> {
            narrow(null);
            changed.run();
        });
        chip.setId("spans-narrowing");
        chip.setContentDisplay(ContentDisplay.RIGHT);
        chip.setMinWidth(80);
        chip.setTooltip(new Tooltip("List every trace again"));
        chip.getStyleClass().addAll(Styles.ACCENT, Styles.BUTTON_OUTLINED);
        narrow(null);
        HBox.setHgrow(filter.field(), Priority.ALWAYS);
        getChildren().addAll(Widgets.bar(orders.node, chip, filter.field()), filter.error());
    }

    TraceOrder order() {
        return orders.get();
    }

    TraceCriteria criteria() {
        return new TraceCriteria(narrowing, filter.search());
    }

    /** Lists the traces of a navigation target, slowest first. With null, lists all traces, newest first. */
    void reset(NavigationTarget.@Nullable Traces place) {
        narrow(place);
        orders.set(place == null ? TraceOrder.NEWEST : place.failedOnly() ? TraceOrder.FAILED : TraceOrder.SLOWEST);
        filter.field().clear();
    }

    void show(TraceListState listing) {
        for (TraceOrder order : COUNTED.keySet()) {
            int count = listing.counts().getOrDefault(order, 0);
            Label pill = (Label) orders.button(order).getGraphic();
            pill.setText(count > 99 ? "99+" : String.valueOf(count));
            pill.setDisable(count == 0);
            orders.button(order).setAccessibleText(order.label() + ", " + DisplayFormats.count(count, "trace"));
        }
    }

    private void narrow(NavigationTarget.@Nullable Traces place) {
        narrowing = place;
        Widgets.showIf(chip, place != null);
        if (place != null) {
            String from = DisplayFormats.duration(place.fromNanos());
            String range = place.toNanos() != Long.MAX_VALUE
                    ? ", " + from + " to " + DisplayFormats.duration(place.toNanos())
                    : place.fromNanos() > 0 ? ", " + from + " or more" : "";
            chip.setText(Text.escape(place.prefix()) + range + (place.failedOnly() ? ", failed" : ""));
        }
    }
}
