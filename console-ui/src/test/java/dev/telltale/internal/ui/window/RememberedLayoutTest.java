package dev.telltale.internal.ui.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.telltale.Telltale;
import dev.telltale.internal.testing.Release;
import dev.telltale.internal.ui.view.SavedLayout;
import java.time.Duration;
import java.util.Map;
import javafx.scene.Node;
import javafx.scene.control.SplitPane;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;

/** The file was written by release 0.1.0's window, with every divider dragged. Its keys are promised: never edit it. */
class RememberedLayoutTest extends WindowTest {
    /** Each divider's key, and something on one side of it. */
    private static final Map<String, String> DIVIDERS = Map.of(
            "commands.split", "#command-pane",
            "live.split", "#live-table",
            "spans.list", "#spans-list",
            "spans.details", "#spans-detail",
            "registry.split", "#registry-tree",
            "metrics.split", "#metrics-table",
            "handlers.split", "#handlers-table",
            "methods.split", "#classes-table",
            "methods.traced", "#traced-table",
            "events.split", "#events-table");

    @Override
    public void init() throws Exception {
        layout = SavedLayout.read(
                Release.fileOrCopy("console-ui/src/test/resources/dev/telltale/internal/ui/view/layout-0.1.0.json"));
        opened = OpenWorkspace.of(targets());
    }

    @Test
    void theFirstReleasesFilePutsEverythingWhereItWasInViewsThatWereMadeAhead() {
        assertThat(layout.problem()).isEmpty();
        interact(window::prepareViews);
        await("#command-pane");
        eventually(() -> assertThat(lookup("#traced-table").queryAll()).hasSize(1));
        assertThat(onUi(() -> stage.getScene().getRoot().getStyleClass())).contains("light");
        assertThat(onUi(() -> stage.getScene().getWidth())).isEqualTo(1400);

        Telltale.span("remembered.work").record(Duration.ofMillis(2));
        shortcut(KeyCode.DIGIT4);
        click("remembered.work.stop");
        shortcut(KeyCode.DIGIT3);
        click("Table");
        await("#spans-table");
        DIVIDERS.forEach(this::expectDivider);
        expectDivider("spans.table", "#spans-table");

        // The view was made in the little room that the command pane left it.
        double cramped = onUi(() -> lookup(".spans").query().getLayoutBounds().getHeight());
        interact(window::toggleCommands);
        eventually(() -> assertThat(lookup(".spans").query().getLayoutBounds().getHeight())
                .isGreaterThan(cramped));
        expectDivider("spans.details", "#spans-detail");
    }

    private void expectDivider(String key, String beside) {
        eventually(() -> {
            Node pane = lookup(beside).query();
            while (!(pane instanceof SplitPane)) {
                pane = pane.getParent();
            }
            assertThat(((SplitPane) pane).getDividerPositions()[0])
                    .as(key)
                    .isCloseTo(layout.number(key, 0, 1, -1), within(0.02));
        });
    }
}
