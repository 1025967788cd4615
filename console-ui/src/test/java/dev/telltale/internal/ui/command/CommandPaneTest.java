package dev.telltale.internal.ui.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.ui.window.WindowTest;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;

class CommandPaneTest extends WindowTest {
    @Test
    void commandsCompleteStreamStopAndAreRecalled() {
        Telltale.event("pane.rung").emit();
        expect("#live-table", "pane.rung");
        shortcut(KeyCode.K);
        TextField prompt = (TextField) await("#command");
        write("tail pane.ru");
        push(KeyCode.TAB);
        eventually(() -> assertThat(prompt.getText().strip()).isEqualTo("tail pane.rung"));
        push(KeyCode.ENTER);
        eventually(() -> {
            Telltale.event("pane.rung").with("bell", "front").emit();
            assertThat(String.join("", texts("#transcript"))).contains("front");
        });
        push(KeyCode.ESCAPE);
        eventually(() -> assertThat(texts("#command-pane")).doesNotContain("Stop"));

        fill("#command", "tial");
        push(KeyCode.ENTER);
        expect("#transcript", "Did you mean");
        push(KeyCode.UP);
        push(KeyCode.UP);
        assertThat(prompt.getText()).isEqualTo("tail pane.rung");
        shortcut(KeyCode.K);
        eventually(() -> assertThat(lookup("#command-pane").queryAll()).isEmpty());
    }
}
