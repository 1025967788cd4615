package dev.telltale.internal.ui.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.testing.Child;
import java.util.List;
import javafx.scene.control.ComboBox;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;

class ProgramPickerTest extends WindowTest {
    @Override
    protected List<Target> targets() {
        return List.of();
    }

    @Test
    void twoProgramsAreWatchedTogetherAndDataOutlivesOneThatExits() throws Exception {
        expect("#status", "Not connected");
        try (Child front = Worker.start(SOCKETS, "front");
                Child back = Worker.start(SOCKETS, "back")) {
            eventually(() -> assertThat(column("#programs", 0)).contains("front", "back"));
            choose(front, "#watch");
            expect("#status", "Watching front (" + front.pid() + ")");
            shortcut(KeyCode.L);
            choose(back, "Watch as well");
            expect("#status", "Watching front", "Watching back");
            front.send("front.hit");
            back.send("back.hit");
            click("Names");
            eventually(() -> assertThat(column("#live-table", 0)).containsExactly("back.hit", "front.hit"));

            click("#tab-handlers");
            eventually(() -> assertThat(column("#handlers-table", 0)).containsExactly("front-audit"));
            ComboBox<?> program = (ComboBox<?>) await("#program-choice");
            interact(() -> program.getSelectionModel().select(1));
            eventually(() -> assertThat(column("#handlers-table", 0)).containsExactly("back-audit"));
            click("Detach");
            eventually(() -> assertThat(column("#handlers-table", 1)).containsExactly("detached"));

            back.send("exit");
            expect("#status", "Watching front", "has gone");
            click("#tab-live");
            eventually(() -> assertThat(column("#live-table", 0)).containsExactly("back.hit", "front.hit"));
        }
    }

    /** Other JVMs come and go in the list, so the row is checked before anything is asked of it. */
    private void choose(Child program, String button) {
        String pid = String.valueOf(program.pid());
        click(pid);
        eventually(() -> assertThat(texts("#programs .table-row-cell:selected")).contains(pid));
        click(button);
    }
}
