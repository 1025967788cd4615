package dev.telltale.internal.ui.command;

import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import javafx.application.Platform;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.HBox;
import org.jspecify.annotations.Nullable;

/** The output of commands. Lines are gathered from any thread and shown ten times a second, however fast they come. */
final class Transcript implements Screen {
    private static final int MAX_LINES = 5_000;
    private static final int MAX_COLUMNS = 400;
    private static final double COLUMN_WIDTH = 7.25;
    private static final long GATHER_MILLIS = 100;

    private final ListView<Line> view = new ListView<>();
    private final Deque<Line> waiting = new ArrayDeque<>();
    private volatile int columns = 120;
    private long skipped;

    /** Set when the pane is hidden or shown. After that, its cells no longer give the scroll position. */
    private boolean scrollPositionLost;

    Transcript() {
        view.setId("transcript");
        view.setAccessibleText("Output of commands");
        view.setFixedCellSize(17);
        view.sceneProperty().addListener((scene, before, after) -> scrollPositionLost = true);
        view.getSelectionModel().setSelectionMode(SelectionMode.MULTIPLE);
        view.setCellFactory(list -> new Cell());
        view.widthProperty()
                .addListener((width, before, after) ->
                        columns = (int) Math.max(40, (after.doubleValue() - 44) / COLUMN_WIDTH));
        view.setOnKeyPressed(press -> {
            if (press.getCode() == KeyCode.C && press.isShortcutDown()) {
                copy(view.getSelectionModel().getSelectedItems());
            }
        });
        MenuItem copy = new MenuItem("Copy selected lines");
        copy.setOnAction(event -> copy(view.getSelectionModel().getSelectedItems()));
        MenuItem copyAll = new MenuItem("Copy all");
        copyAll.setOnAction(event -> copy(view.getItems()));
        view.setContextMenu(new ContextMenu(copy, copyAll));
    }

    ListView<Line> node() {
        return view;
    }

    @Override
    public TextLayout layout() {
        return new TextLayout(columns, true);
    }

    @Override
    public synchronized void print(List<Line> lines) {
        if (waiting.isEmpty() && !lines.isEmpty()) {
            CompletableFuture.delayedExecutor(GATHER_MILLIS, TimeUnit.MILLISECONDS, Platform::runLater)
                    .execute(this::flush);
        }
        waiting.addAll(lines);
        for (; waiting.size() >= MAX_LINES; skipped++) {
            waiting.removeFirst();
        }
    }

    void clear() {
        view.getItems().clear();
    }

    void scrollToEnd() {
        view.scrollTo(view.getItems().size());
    }

    private synchronized List<Line> take() {
        List<Line> lines = new ArrayList<>(waiting);
        if (skipped > 0) {
            lines.add(0, Line.of(skipped + " earlier lines came too fast to keep.", Style.WARNING));
        }
        waiting.clear();
        skipped = 0;
        return lines;
    }

    private void flush() {
        List<Line> lines = view.getItems();
        boolean atEnd = scrollPositionLost
                || !(view.lookup(".virtual-flow") instanceof VirtualFlow<?> flow)
                || flow.getLastVisibleCell() == null
                || flow.getLastVisibleCell().getIndex() >= lines.size() - 2;
        scrollPositionLost = view.getScene() == null;
        lines.addAll(take());
        view.getItems().remove(0, Math.max(0, lines.size() - MAX_LINES));
        if (atEnd) {
            scrollToEnd();
        }
    }

    private static void copy(List<Line> lines) {
        Widgets.copy(lines.stream().map(Line::toString).collect(Collectors.joining("\n")));
    }

    private static final class Cell extends ListCell<Line> {
        private final HBox runs = new HBox();

        Cell() {
            setGraphic(runs);
        }

        @Override
        protected void updateItem(@Nullable Line line, boolean empty) {
            super.updateItem(line, empty);
            List<Line.Run> shown = empty || line == null
                    ? List.of()
                    : (line.width() > MAX_COLUMNS ? line.slice(0, MAX_COLUMNS).add("…") : line).runs();
            while (runs.getChildren().size() < shown.size()) {
                runs.getChildren().add(new Label());
            }
            runs.getChildren().remove(shown.size(), runs.getChildren().size());
            for (int i = 0; i < shown.size(); i++) {
                Label label = (Label) runs.getChildren().get(i);
                String style = "run-" + shown.get(i).style().name().toLowerCase(Locale.ROOT);
                label.setText(shown.get(i).text());
                Widgets.restyle(label, "label", "mono", style);
            }
            // Widths rounded to whole pixels would add up, and break the columns of a table.
            runs.setSnapToPixel(false);
            setAccessibleText(line == null ? null : line.toString());
        }
    }
}
