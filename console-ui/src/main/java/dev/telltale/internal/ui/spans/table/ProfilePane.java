package dev.telltale.internal.ui.spans.table;

import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.ui.spans.flame.Profile;
import dev.telltale.internal.ui.spans.flame.Profile.Line;
import dev.telltale.internal.ui.view.Layout;
import java.util.List;
import java.util.function.Consumer;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.SplitPane;
import javafx.scene.control.TableRow;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;

/** Every name's times, over the callers and the callees of the one that is selected. */
public final class ProfilePane {
    private final LineTable names = new LineTable("spans-table", "Span", "No span matches.", true);
    private final LineTable callers = new LineTable("spans-callers", "Called from", "Select a span above.", false);
    private final LineTable callees = new LineTable("spans-callees", "Calls to", "It has no child spans.", false);
    private final SplitPane root = new SplitPane(names, new SplitPane(callers, callees));
    private Profile profile = new Profile(new MergedTree().snapshot());
    private List<Line> lines = List.of();
    private boolean updating;

    /** @param onOpen told of a name whose traces the user asks for */
    public ProfilePane(Layout layout, Consumer<String> onOpen) {
        root.setOrientation(Orientation.VERTICAL);
        layout.remember("spans.table", root, 0.62);
        names.getSelectionModel().selectedItemProperty().addListener((selection, before, after) -> {
            if (!updating) {
                showRelatives();
            }
        });
        onActivate(names, onOpen);
        onActivate(callers, this::goTo);
        onActivate(callees, this::goTo);
    }

    public Node node() {
        return root;
    }

    /** @param found the profile's lines that the search lets through */
    public void show(Profile next, List<Line> found) {
        if (next == profile && found.equals(lines)) {
            return;
        }
        profile = next;
        lines = found;
        updating = true;
        names.show(found, next.wholeNanos());
        if (names.selectedName() == null) {
            names.getSelectionModel().selectFirst();
        }
        updating = false;
        showRelatives();
    }

    private void showRelatives() {
        String name = names.selectedName();
        long whole =
                name == null ? 0 : names.getSelectionModel().getSelectedItem().totalNanos();
        callers.show(name == null ? List.of() : profile.callers(name), whole);
        callees.show(name == null ? List.of() : profile.callees(name), whole);
    }

    private void goTo(String name) {
        if (lines.stream().anyMatch(line -> line.name().equals(name))) {
            names.select(name);
            names.scrollTo(Math.max(0, names.getSelectionModel().getSelectedIndex() - 2));
        }
    }

    private static void onActivate(LineTable table, Consumer<String> action) {
        Runnable activate = () -> {
            String name = table.selectedName();
            if (name != null) {
                action.accept(name);
            }
        };
        table.setRowFactory(view -> {
            TableRow<Line> row = new TableRow<>();
            row.setOnMouseClicked(click -> {
                if (click.getClickCount() == 2 && !row.isEmpty()) {
                    activate.run();
                }
            });
            return row;
        });
        table.addEventFilter(KeyEvent.KEY_PRESSED, key -> {
            if (key.getCode() == KeyCode.ENTER) {
                activate.run();
                key.consume();
            }
        });
    }
}
