package dev.telltale.internal.ui.widget;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.protocol.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.control.Tooltip;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import org.jspecify.annotations.Nullable;

/** A sortable table whose rows are known by a key, so that selection and scroll survive each update. */
public final class KeyedTable<T> {
    private static final int MAX_CELL_CHARS = 300;
    private static final int MAX_TOOLTIP_CHARS = 1_000;

    private final TableView<Slot<T>> view = GradualRows.table();
    private final Function<T, Object> key;
    private final Map<TableColumn<Slot<T>, ?>, Function<T, String>> textByColumn = new LinkedHashMap<>();
    private Map<Object, Slot<T>> slots = new HashMap<>();
    private List<Slot<T>> slotsInGivenOrder = List.of();
    private Runnable onSelect = () -> {};
    private Consumer<T> onOpen = row -> {};
    private boolean arranging;

    /** Holds one row's value. Changing the value redraws only that row's cells. */
    private static final class Slot<T> extends SimpleObjectProperty<T> {}

    public KeyedTable(String id, String description, Function<T, Object> key) {
        this.key = key;
        view.setId(id);
        view.setAccessibleText(description);
        view.setFixedCellSize(28);
        view.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        view.setPlaceholder(new Label());
        view.setSortPolicy(table -> {
            arrange(sorted());
            return true;
        });
        view.getSelectionModel().selectedItemProperty().addListener((item, before, after) -> {
            if (!arranging) {
                onSelect.run();
            }
        });
        // The first row has the focus before it is selected, so the Down key would skip it.
        view.addEventFilter(KeyEvent.KEY_PRESSED, press -> {
            if (press.getCode() == KeyCode.DOWN
                    && selected() == null
                    && view.getFocusModel().getFocusedIndex() <= 0) {
                selectFirstIfNone();
                press.consume();
            }
        });
        view.setRowFactory(table -> newRow());
        view.setOnKeyPressed(press -> {
            T row = selected();
            if (row != null && press.getCode() == KeyCode.ENTER) {
                onOpen.accept(row);
            } else if (press.getCode() == KeyCode.C && press.isShortcutDown()) {
                copySelected();
            }
        });
        view.addEventFilter(ContextMenuEvent.CONTEXT_MENU_REQUESTED, request -> addMenu());
    }

    public TableView<?> node() {
        return view;
    }

    /** Adds a text column. Text columns share the spare width in proportion to their own widths. */
    public Column text(String title, double width, Function<T, String> text) {
        return new Column(title, width, text, Comparator.comparing(text, String.CASE_INSENSITIVE_ORDER));
    }

    /** A column of figures. The first click on it sorts the largest to the top. */
    public Column number(String title, double width, ToDoubleFunction<T> value, Function<T, String> text) {
        Column column =
                new Column(title, width, text, Comparator.comparingDouble(value).reversed());
        column.column.getStyleClass().add("number");

        return column.fixed();
    }

    /** Called when the user selects another row, and not on updates. */
    public void onSelect(Runnable action) {
        onSelect = action;
    }

    /** Called on Enter and on a double click. */
    public void onOpen(Consumer<T> action) {
        onOpen = action;
    }

    /** Shows these rows, in this order unless the user has sorted. If two rows have the same key, the first is used. */
    public void update(List<T> rows) {
        Map<Object, Slot<T>> next = new LinkedHashMap<>();
        for (T row : rows) {
            next.computeIfAbsent(key.apply(row), id -> {
                Slot<T> slot = slots.containsKey(id) ? slots.get(id) : new Slot<>();
                slot.set(row);
                return slot;
            });
        }
        boolean sameRows = next.keySet().equals(slots.keySet());
        slots = next;
        slotsInGivenOrder = List.copyOf(next.values());
        // Rows must not change places under a pointer that is about to click one.
        if (!sameRows || !view.isHover()) {
            arrange(sorted());
        }
    }

    public @Nullable T selected() {
        Slot<T> slot = view.getSelectionModel().getSelectedItem();
        return slot == null ? null : slot.get();
    }

    /** Selects and scrolls to the row with a key, and returns whether there is one. */
    public boolean select(Object id) {
        int index = view.getItems().indexOf(slots.get(id));
        if (index >= 0) {
            view.getSelectionModel().clearAndSelect(index);
            view.scrollTo(Math.max(0, index - 2));
        }
        return index >= 0;
    }

    /** Selects the row with a key, if there is one, without scrolling and without calling the selection's action. */
    public void selectInPlace(Object id) {
        int index = view.getItems().indexOf(slots.get(id));
        if (index >= 0) {
            arranging = true;
            view.getSelectionModel().clearAndSelect(index);
            arranging = false;
        }
    }

    /** Selects no row, without calling the selection's action. */
    public void clearSelection() {
        arranging = true;
        view.getSelectionModel().clearSelection();
        arranging = false;
    }

    /** Keeps the detail pane beside the table from being empty. */
    public void selectFirstIfNone() {
        if (selected() == null) {
            view.getSelectionModel().selectFirst();
        }
    }

    public boolean isScrolled() {
        return view.lookup(".virtual-flow") instanceof VirtualFlow<?> flow
                && flow.getFirstVisibleCell() != null
                && flow.getFirstVisibleCell().getIndex() > 0;
    }

    private List<Slot<T>> sorted() {
        List<Slot<T>> order = new ArrayList<>(slotsInGivenOrder);
        if (view.getComparator() != null) {
            order.sort(view.getComparator());
        }
        return order;
    }

    private void arrange(List<Slot<T>> order) {
        if (order.equals(view.getItems())) {
            return;
        }
        int selected = order.indexOf(view.getSelectionModel().getSelectedItem());
        arranging = true;
        try {
            view.getSelectionModel().clearSelection();
            view.getItems().setAll(order);
            if (selected >= 0) {
                view.getSelectionModel().clearAndSelect(selected);
            }
        } finally {
            arranging = false;
        }
    }

    private TableRow<Slot<T>> newRow() {
        TableRow<Slot<T>> row = new TableRow<>();
        row.setOnMouseClicked(click -> {
            if (click.getButton() == MouseButton.PRIMARY && click.getClickCount() == 2 && !row.isEmpty()) {
                onOpen.accept(row.getItem().get());
            }
        });
        return row;
    }

    /** Called at the first use, because a menu is slow to make and most tables never show theirs. */
    private void addMenu() {
        if (view.getContextMenu() == null) {
            MenuItem copyRow = new MenuItem("Copy row");
            copyRow.setOnAction(event -> copySelected());
            MenuItem copyAll = new MenuItem("Copy table");
            copyAll.setOnAction(event -> copyAll());
            view.setContextMenu(new ContextMenu(copyRow, copyAll));
        }
    }

    private void copySelected() {
        T row = selected();
        if (row != null) {
            Widgets.copy(line(row));
        }
    }

    private void copyAll() {
        StringBuilder all = new StringBuilder(
                shownColumns().stream().map(TableColumn::getText).collect(Collectors.joining("\t")));
        view.getItems().forEach(slot -> all.append('\n').append(line(slot.get())));
        Widgets.copy(all.toString());
    }

    /**
     * A row for a spreadsheet, separated by tabs. A leading apostrophe keeps the program's text from being read as a
     * formula.
     */
    private String line(T row) {
        return shownColumns().stream()
                .map(column ->
                        Text.escape(textByColumn.getOrDefault(column, any -> "").apply(row)))
                .map(cell -> cell.matches("\\s*([=+@\"]|-(?![\\d.,]+ ?\\p{L}*$)).*") ? "'" + cell : cell)
                .collect(Collectors.joining("\t"));
    }

    private List<TableColumn<Slot<T>, ?>> shownColumns() {
        return textByColumn.keySet().stream().filter(TableColumn::isVisible).toList();
    }

    /** One column, to be adjusted as it is added. */
    public final class Column {
        private final TableColumn<Slot<T>, T> column;
        private final Function<T, String> full;
        private Function<T, String> shown;
        private Function<T, String> style = row -> "";
        private Supplier<BiConsumer<TableCell<?, ?>, T>> painter;

        private Column(String title, double width, Function<T, String> text, Comparator<T> order) {
            full = text;
            shown = text;
            painter = () -> (cell, row) -> {
                String whole = shown.apply(row);
                cell.setText(Text.escape(whole.substring(0, Math.min(whole.length(), MAX_CELL_CHARS))));
            };
            column = new TableColumn<>(title);
            column.setPrefWidth(width);
            column.setMinWidth(Math.min(width, 60));
            column.setReorderable(false);
            column.setComparator(order);
            column.setCellValueFactory(TableColumn.CellDataFeatures::getValue);
            column.setCellFactory(any -> new Cell());
            view.getColumns().add(column);
            textByColumn.put(column, text);
        }

        /** Shows a shorter text in each cell. Its tooltip, sorting and copying keep the full one. */
        public Column shortened(Function<T, String> shortText) {
            shown = shortText;
            return this;
        }

        public Column fixed() {
            column.setMinWidth(column.getPrefWidth());
            column.setMaxWidth(column.getPrefWidth());
            return this;
        }

        /** A style class for each cell, such as {@link Styles#DANGER}, or an empty text for none. */
        public Column styled(Function<T, String> styleOfRow) {
            style = styleOfRow;
            return this;
        }

        /** Puts a node before each cell's text. Each cell makes its node once, and reuses it for other rows. */
        public <N extends Node> Column graphic(Supplier<N> make, BiConsumer<N, T> fill) {
            Supplier<BiConsumer<TableCell<?, ?>, T>> plain = painter;
            painter = () -> {
                N node = make.get();
                return plain.get().andThen((cell, row) -> {
                    fill.accept(node, row);
                    cell.setGraphic(node);
                });
            };
            return this;
        }

        public void setTitle(String title) {
            column.setText(title);
        }

        public void setVisible(boolean visible) {
            column.setVisible(visible);
        }

        private final class Cell extends TableCell<Slot<T>, T> {
            private final BiConsumer<TableCell<?, ?>, T> paint = painter.get();
            private String styled = "";

            /** A text that is cut short gets a tooltip. It is made when the pointer arrives, because few are ever needed. */
            Cell() {
                setOnMouseEntered(entered -> {
                    boolean cut = getText() != null
                            && lookup(".text") instanceof javafx.scene.text.Text drawn
                            && !getText().equals(drawn.getText());
                    String whole = isEmpty() || getItem() == null ? "" : full.apply(getItem());
                    boolean differs = !whole.isEmpty() && (cut || !whole.equals(shown.apply(getItem())));
                    setTooltip(differs ? tooltip(whole) : null);
                });
            }

            private static Tooltip tooltip(String text) {
                Tooltip tooltip =
                        new Tooltip(Text.escape(text.substring(0, Math.min(text.length(), MAX_TOOLTIP_CHARS))));
                tooltip.setWrapText(true);
                tooltip.setMaxWidth(640);
                return tooltip;
            }

            @Override
            protected void updateItem(@Nullable T row, boolean empty) {
                super.updateItem(row, empty);
                if (getGraphic() != null) {
                    // It is hidden instead of removed, because JavaFX would style it again at each scroll.
                    getGraphic().setVisible(!empty && row != null);
                }
                if (empty || row == null) {
                    setText(null);
                    return;
                }
                paint.accept(this, row);
                String wanted = style.apply(row);
                if (!wanted.equals(styled)) {
                    getStyleClass().remove(styled);
                    styled = wanted;
                    if (!wanted.isEmpty()) {
                        getStyleClass().add(wanted);
                    }
                }
            }
        }
    }
}
