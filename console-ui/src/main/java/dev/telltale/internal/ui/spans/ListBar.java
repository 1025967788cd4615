package dev.telltale.internal.ui.spans;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.spans.list.Criteria;
import dev.telltale.internal.ui.spans.list.Listing;
import dev.telltale.internal.ui.spans.list.Order;
import dev.telltale.internal.ui.view.Place;
import dev.telltale.internal.ui.widget.Formats;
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
    /** The orders that show how many traces they have, and in which tone. */
    private static final Map<Order, String> COUNTED =
            Map.of(Order.FAILED, "danger", Order.REPEATS, "warning", Order.RUNNING, "accent", Order.ORPHANS, "neutral");

    private final Choice<Order> orders;
    private final SearchField filter;
    private final Button chip;
    private Place.@Nullable Traces narrowing;

    ListBar(Runnable changed) {
        orders = new Choice<>(Order.NEWEST, Order::label, changed);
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
        HBox.setHgrow(filter.field, Priority.ALWAYS);
        getChildren().addAll(Widgets.bar(orders.node, chip, filter.field), filter.error);
    }

    Order order() {
        return orders.get();
    }

    Criteria criteria() {
        return new Criteria(narrowing, filter.search());
    }

    /** Lists the traces of a place, slowest first, or with null all of them, newest first. */
    void reset(Place.@Nullable Traces place) {
        narrow(place);
        orders.set(place == null ? Order.NEWEST : place.failedOnly() ? Order.FAILED : Order.SLOWEST);
        filter.field.clear();
    }

    void show(Listing listing) {
        for (Order order : COUNTED.keySet()) {
            int count = listing.counts().getOrDefault(order, 0);
            Label pill = (Label) orders.button(order).getGraphic();
            pill.setText(count > 99 ? "99+" : String.valueOf(count));
            pill.setDisable(count == 0);
            orders.button(order).setAccessibleText(order.label() + ", " + Formats.count(count, "trace"));
        }
    }

    private void narrow(Place.@Nullable Traces place) {
        narrowing = place;
        Widgets.showIf(chip, place != null);
        if (place != null) {
            String from = Formats.duration(place.fromNanos());
            String range = place.toNanos() != Long.MAX_VALUE
                    ? ", " + from + " to " + Formats.duration(place.toNanos())
                    : place.fromNanos() > 0 ? ", " + from + " or more" : "";
            chip.setText(Text.escape(place.prefix()) + range + (place.failedOnly() ? ", failed" : ""));
        }
    }
}
