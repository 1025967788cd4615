package dev.telltale.internal.ui.spans.list;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.GradualRows;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyCodeCombination;
import javafx.scene.input.KeyCombination;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/**
 * The list of traces. New rows are added until the user points at the list, scrolls it or selects a row, or until they
 * would push the open trace out of view. After that the rows stay fixed, and a button offers the newer ones.
 */
public final class TraceList extends BorderPane {
    private static final int ROW_PIXELS = 48;
    private static final KeyCombination COPY = new KeyCodeCombination(KeyCode.C, KeyCombination.SHORTCUT_DOWN);

    private final ListView<TraceRow> list = GradualRows.list(8);
    private final EmptyState empty = new EmptyState(Feather.INBOX, "", "Reading traces\u2026");
    private final Label count = Widgets.label("", "muted");
    private final Button newer = Widgets.button("", Feather.ARROW_UP, this::follow);
    private final Runnable openFirst;
    private @Nullable TraceListState latest;
    private @Nullable TraceRow open;
    private boolean picked;
    private boolean updating;

    /**
     * @param onPick called with each row that the user selects
     * @param openFirst asks the next snapshot to open its first row
     */
    public TraceList(Consumer<TraceRow> onPick, Runnable openFirst) {
        this.openFirst = openFirst;
        list.setId("spans-list");
        list.setAccessibleText("Traces");
        list.setFixedCellSize(ROW_PIXELS);
        list.setCellFactory(view -> new TraceCell());
        list.setPlaceholder(empty);
        list.getSelectionModel().selectedItemProperty().addListener((selection, before, row) -> {
            if (!updating && row != null) {
                picked = true;
                open = row;
                onPick.accept(row);
            }
        });
        list.setOnKeyPressed(key -> {
            if (COPY.match(key) && open != null) {
                Widgets.copy(open.trace().traceId());
                key.consume();
            }
        });
        newer.setId("spans-newer");
        newer.getStyleClass().addAll(Styles.FLAT, Styles.ACCENT);
        newer.setVisible(false);
        HBox footer = new HBox(count, Widgets.spacer(), newer);
        footer.getStyleClass().add("footer");
        setCenter(list);
        setBottom(footer);
        setMinWidth(220);
    }

    /** @param opened the trace in the graph, which keeps its row even when it is no longer retained */
    public void show(TraceListState listing, @Nullable TraceRow opened) {
        boolean same = latest != null
                && latest.order() == listing.order()
                && latest.criteria().equals(listing.criteria());
        latest = listing;
        open = opened;
        picked &= same;
        boolean scrolled = list.lookup(".virtual-flow") instanceof VirtualFlow<?> flow && flow.getPosition() > 0;
        int page = Math.max(1, (int) (list.getHeight() / ROW_PIXELS));
        boolean pushedOut = placeOpen(new ArrayList<>(listing.rows()), listing.order()) >= page;
        boolean full = list.getItems().size() >= page;
        boolean held = same && (picked || scrolled || (full && (pushedOut || list.isHover())));
        fill(listing, held);
        if (same && pushedOut && !held) {
            // A burst of traces has filled a list that was too short to be frozen.
            openFirst.run();
        }
        if (!same && scrolled) {
            list.scrollTo(0);
        }
        if (listing.criteria().equals(TraceCriteria.ANY)) {
            empty.say(listing.order().emptyTitle, listing.order().emptyAdvice);
        } else {
            empty.say(
                    "No trace matches",
                    "None of those that are kept has such a span. Try a wider filter or another list.");
        }
    }

    /** Freezes the rows, and so the open trace, while the user works on it. */
    public void hold() {
        picked = true;
    }

    /** Freezes the list, and scrolls to the open trace. */
    public void scrollToOpen() {
        picked = true;
        // Before its first layout, a list only estimates the position of a row.
        layout();
        list.scrollTo(Math.max(0, list.getSelectionModel().getSelectedIndex() - 2));
    }

    /** Makes the next update replace the rows, even if they are frozen. */
    public void reset() {
        latest = null;
    }

    private void follow() {
        reset();
        list.requestFocus();
        openFirst.run();
    }

    private void fill(TraceListState listing, boolean held) {
        Map<Long, TraceRow> unseen = new HashMap<>();
        List<TraceRow> rows = new ArrayList<>();
        if (held) {
            listing.rows().forEach(row -> unseen.put(row.id(), row));
            for (TraceRow row : list.getItems()) {
                TraceRow fresh = unseen.remove(row.id());
                // A finished trace is still correct after the model has dropped it. A running one is out of date.
                if (fresh != null || !row.trace().running() || isOpen(row)) {
                    rows.add(fresh != null ? fresh : row);
                }
            }
        } else {
            rows.addAll(listing.rows());
        }
        int selected = placeOpen(rows, listing.order());
        updating = true;
        if (held) {
            // Replacing all the rows would lose the scroll position.
            Set<Long> staying = rows.stream().map(TraceRow::id).collect(Collectors.toSet());
            list.getItems().removeIf(row -> !staying.contains(row.id()));
        }
        if (held && rows.size() == list.getItems().size()) {
            for (int i = 0; i < rows.size(); i++) {
                if (!rows.get(i).equals(list.getItems().get(i))) {
                    list.getItems().set(i, rows.get(i));
                }
            }
        } else if (!rows.equals(list.getItems())) {
            list.getItems().setAll(rows);
        }
        if (list.getSelectionModel().getSelectedIndex() != selected) {
            list.getSelectionModel().clearAndSelect(selected);
        }
        updating = false;
        count.setText(DisplayFormats.count(rows.size(), "trace"));
        newer.setText("Show " + DisplayFormats.count(unseen.size()) + " new");
        newer.setVisible(!unseen.isEmpty());
    }

    /** Returns the index of the open trace, or -1. */
    private int placeOpen(List<TraceRow> rows, TraceOrder order) {
        if (open == null) {
            return -1;
        }
        for (int i = 0; i < rows.size(); i++) {
            if (isOpen(rows.get(i))) {
                rows.set(i, open);
                return i;
            }
        }
        int at = Collections.binarySearch(rows, open, order.comparator());
        at = at < 0 ? -1 - at : at;
        rows.add(at, open);
        return at;
    }

    private boolean isOpen(TraceRow row) {
        return open != null && open.id() == row.id();
    }
}
