package dev.telltale.internal.ui.spans.table;

import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.spans.flame.Facts;
import dev.telltale.internal.ui.spans.flame.Profile;
import dev.telltale.internal.ui.spans.flame.Profile.Line;
import dev.telltale.internal.ui.widget.Formats;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyCodeCombination;
import javafx.scene.input.KeyCombination;
import javafx.scene.layout.Region;
import org.jspecify.annotations.Nullable;

/** A sortable table of a profile's lines, whose selection follows its name through updates. */
final class LineTable extends TableView<Line> {
    private static final KeyCombination COPY = new KeyCodeCombination(KeyCode.C, KeyCombination.SHORTCUT_DOWN);

    private long wholeNanos;

    /** @param full whether there is room for every column */
    LineTable(String id, String heading, String none, boolean full) {
        setId(id);
        setAccessibleText(heading);
        setPlaceholder(Widgets.label(none, "muted"));
        setColumnResizePolicy(CONSTRAINED_RESIZE_POLICY_FLEX_LAST_COLUMN);
        TableColumn<Line, String> name = new TableColumn<>(heading);
        name.setCellValueFactory(cell -> new ReadOnlyObjectWrapper<>(nameOf(cell.getValue())));
        name.setPrefWidth(full ? 260 : 170);
        getColumns().add(name);
        number("Calls", 70, Line::calls, Formats::count, false);
        if (full) {
            number("Failed", 70, Line::errors, errors -> errors == 0 ? Formats.NONE : Formats.count(errors), false);
            getSortOrder().add(number("Self", 150, Line::selfNanos, this::share, true));
        }
        number("Total", full ? 150 : 130, Line::totalNanos, this::share, true);
        setOnKeyPressed(key -> {
            Line line = getSelectionModel().getSelectedItem();
            if (COPY.match(key) && line != null) {
                Widgets.copy(getColumns().stream()
                        .map(column -> String.valueOf(column.getCellData(line)))
                        .collect(Collectors.joining("\t")));
                key.consume();
            }
        });
    }

    /** @param whole the time that is 100% */
    void show(List<Line> lines, long whole) {
        String selected = selectedName();
        wholeNanos = whole;
        getItems().setAll(lines);
        sort();
        select(selected);
    }

    @Nullable
    String selectedName() {
        Line line = getSelectionModel().getSelectedItem();
        return line == null ? null : line.name();
    }

    void select(@Nullable String name) {
        getSelectionModel().clearSelection();
        getItems().stream().filter(line -> line.name().equals(name)).findFirst().ifPresent(getSelectionModel()::select);
    }

    private static String nameOf(Line line) {
        return line.name().equals(Profile.NO_CALLER) ? "(root of a trace)" : Text.escape(line.name());
    }

    private String share(long nanos) {
        return Formats.duration(nanos) + "  (" + Facts.percent((double) nanos, (double) wholeNanos) + ")";
    }

    private TableColumn<Line, Long> number(
            String heading, int width, Function<Line, Long> value, LongFunction<String> format, boolean bar) {
        TableColumn<Line, Long> column = new TableColumn<>(heading);
        column.getStyleClass().add("number");
        column.setPrefWidth(width);
        column.setSortType(TableColumn.SortType.DESCENDING);
        column.setCellValueFactory(cell -> new ReadOnlyObjectWrapper<>(value.apply(cell.getValue())));
        column.setCellFactory(each -> new NumberCell(format, bar));
        getColumns().add(column);
        return column;
    }

    private final class NumberCell extends TableCell<Line, Long> {
        private final LongFunction<String> format;
        private final Region bar = new Region();

        NumberCell(LongFunction<String> format, boolean barred) {
            this.format = format;
            bar.getStyleClass().add("share");
            bar.setManaged(false);
            bar.setVisible(barred);
        }

        /** The same time is another share once the whole has grown. */
        @Override
        protected boolean isItemChanged(Long before, Long after) {
            return true;
        }

        @Override
        protected void updateItem(@Nullable Long value, boolean empty) {
            super.updateItem(value, empty);
            setText(value == null ? null : format.apply(value));
            requestLayout();
        }

        @Override
        protected void layoutChildren() {
            super.layoutChildren();
            if (bar.getParent() == null) {
                getChildren().add(0, bar);
            }
            double share = getItem() == null ? 0 : Math.min(1, (double) getItem() / (double) Math.max(1, wholeNanos));
            double width = Math.rint(share * (getWidth() - 4));
            bar.resizeRelocate(getWidth() - 2 - width, 4, width, getHeight() - 9);
        }
    }
}
