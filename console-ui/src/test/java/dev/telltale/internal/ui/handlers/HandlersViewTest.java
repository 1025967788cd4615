package dev.telltale.internal.ui.handlers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.ui.window.WindowTest;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import javafx.scene.control.ComboBox;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HandlersViewTest extends WindowTest {
    @AfterEach
    void detach() {
        Telltale.detach("own");
    }

    @Test
    void theProgramsOwnHandlerIsDetachedAndAttachedAgain() {
        AtomicInteger calls = new AtomicInteger();
        Telltale.attach("own", "hand.*", event -> calls.incrementAndGet());
        click("#tab-handlers");
        eventually(() -> assertThat(stage.getScene().getFocusOwner().getId()).isEqualTo("handlers-table"));
        click("own");
        click("Detach");
        expect(".detail-pane", "detached");
        Telltale.event("hand.one").emit();
        assertThat(calls).hasValue(0);
        click("Attach again");
        expect(".detail-pane", "attached");
        Telltale.event("hand.one").emit();
        assertThat(calls).hasValue(1);
        eventually(() -> assertThat(rows("#handlers-table"))
                .anySatisfy(row -> assertThat(row).startsWith("own", "attached", "hand.*", "1")));
    }

    @Test
    void aPrintHandlerOpensThePaneThatItWritesIn() {
        click("#tab-handlers");
        click("Attach a handler…");
        ComboBox<?> kind = (ComboBox<?>) await("#attach-kind");
        interact(() -> kind.getSelectionModel().select(kind.getItems().indexOf("print")));
        fill("#attach-patterns", "hand.printed");
        push(KeyCode.ENTER);
        await("#transcript");
        eventually(() -> {
            Telltale.event("hand.printed").with("ink", "sepia").emit();
            assertThat(String.join("", texts("#transcript"))).contains("sepia");
        });
    }

    @Test
    void aRefusalKeepsTheFormAndAReadyHandlerThenWritesItsFile(@TempDir Path directory) {
        Path file = directory.resolve("two words.jsonl");
        click("#tab-handlers");
        click("Attach a handler…");
        ComboBox<?> kind = (ComboBox<?>) await("#attach-kind");
        interact(() -> kind.getSelectionModel().select(kind.getItems().indexOf("json")));
        fill("#attach-patterns", "hand.logged");
        fill("#attach-options", "file");
        push(KeyCode.ENTER);
        expect("#form-refusal", "\"file\" is not an option");
        fill("#attach-options", "file=\"" + file + "\"");
        fill("#attach-where", "n > 1");
        click("#form-submit");
        expect(".detail-pane", "json", "hand.logged", "n > 1", "Until its console leaves");
        Telltale.event("hand.logged").measure("n", 1).emit();
        Telltale.event("hand.logged").measure("n", 2).emit();
        click("Detach");
        eventually(() -> assertThat(file).content().hasLineCount(1).contains("hand.logged"));
    }
}
