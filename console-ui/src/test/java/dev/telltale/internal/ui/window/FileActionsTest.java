package dev.telltale.internal.ui.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.telltale.Telltale;
import dev.telltale.internal.client.model.StreamTotals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javafx.scene.Node;
import javafx.scene.input.DataFormat;
import javafx.scene.input.KeyCode;
import javafx.scene.input.TransferMode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.robot.Motion;

class FileActionsTest extends WindowTest {
    @TempDir
    Path directory;

    @BeforeEach
    void saveThreeSpans() {
        // A span from before the stream's first tick would count as being at the recording's very start.
        eventually(() -> {
            StreamTotals totals = opened.workspace().model().totals();
            assertThat(totals.nowNanos()).isGreaterThan(totals.sinceNanos());
        });
        for (int i = 0; i < 3; i++) {
            Telltale.span("file.work")
                    .with("n", i)
                    .run(span -> Telltale.span("file.step").record(Duration.ZERO));
        }
        eventually(() -> assertThat(column("#live-table", 3)).containsExactly("3", "3"));
        picked = directory.resolve("run.telltale");
        shortcut(KeyCode.S);
        expect("#toast", "Saved " + picked);
    }

    @Test
    void aSavedRecordingOpensWithTheSameFiguresAndCanBeNarrowed() {
        click("#file");
        click("Open a recording…");
        expect("#status", "Read run.telltale");
        eventually(() -> assertThat(column("#live-table", 3)).containsExactly("3", "3"));

        click("#range");
        fill("#range-from", "soon");
        push(KeyCode.ENTER);
        expect("#form-refusal", "is not a time range");
        fill("#range-from", "");
        fill("#range-to", "1ns");
        push(KeyCode.ENTER);
        expect("#status", "Read run.telltale@..0.000000001s");
        eventually(() -> assertThat(rows("#live-table")).isEmpty());
    }

    @Test
    void aDroppedRecordingOpens() {
        Node source = await("#brand");
        interact(() -> source.setOnDragDetected(drag -> source.startDragAndDrop(TransferMode.COPY)
                .setContent(Map.of(DataFormat.FILES, List.of(picked.toFile())))));
        drag(source).moveBy(0, 40).dropTo("#content");
        expect("#status", "Read run.telltale");
    }

    @Test
    void aForeignFileIsRefusedWithNothingLostAndACutOneOpensWithAWarning() throws IOException {
        byte[] whole = Files.readAllBytes(picked);
        picked = Files.writeString(directory.resolve("notes.txt"), "These are only some notes.");
        shortcut(KeyCode.O);
        expect("#toast", "notes.txt", "not a");
        expect("#status", "Watching");
        assertThat(onUi(() -> column("#live-table", 3))).containsExactly("3", "3");

        picked = Files.write(directory.resolve("cut.telltale"), Arrays.copyOf(whole, whole.length - 3));
        shortcut(KeyCode.O);
        expect("#toast", "cut off");
    }

    @Test
    void aRecordingBecomesTheBaselineAndAnExportIsWritten() {
        shortcut(KeyCode.B);
        expect("#content", "than in run.telltale");

        picked = directory.resolve("stacks.folded");
        click("#file");
        click("Export");
        clickOn(await("#export-folded"), Motion.HORIZONTAL_FIRST);
        expect("#toast", "Saved " + picked);
        assertThat(picked).content().contains("file.work");
    }
}
