package dev.telltale.internal.ui.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import java.time.Duration;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PauseTest extends WindowTest {
    @BeforeEach
    void pauseAndGoOn() {
        Telltale.attach("pause-early", "pause.none", event -> {});
        Telltale.span("pause.heavy").record(Duration.ofMillis(90));
        Telltale.span("pause.light").with("turn", "early").record(Duration.ofMillis(1));
        eventually(() -> {
            assertThat(column("#live-table", 3)).containsExactly("1", "1");
            assertThat(opened.workspace().model().traces()).hasSize(2);
            assertThat(handlers()).contains("pause-early");
        });
        shortcut(KeyCode.P);
        awaitMoment(window.context());

        Telltale.attach("pause-late", "pause.none", event -> {});
        Telltale.event("pause.late").emit();
        // More than are retained, so that the model forgets the early one.
        for (int i = 0; i < 150; i++) {
            Telltale.span("pause.light").with("turn", "late").record(Duration.ofMillis(7));
        }
        expect("#status", "Paused", "305 events");
        eventually(() -> assertThat(handlers()).contains("pause-late"));
    }

    @AfterEach
    void detach() {
        Telltale.detach("pause-early");
        Telltale.detach("pause-late");
    }

    @Test
    void whatIsTurnedToShowsTheMomentOfThePauseUntilTheProgramIsChanged() {
        click("pause.light");
        expect("#live-charts", "pause.light");
        eventually(() -> {
            lookup("#live-search").query().requestFocus();
            lookup("#live-histogram").query().requestFocus();
            assertThat(lookup("#live-histogram").query().getAccessibleText()).endsWith("ms: 1");
            assertThat(column("#live-table", 3)).containsExactly("1", "1");
        });

        shortcut(KeyCode.DIGIT3);
        expect(".footer", "2 traces");

        shortcut(KeyCode.DIGIT5);
        fill("#registry-search", "pause.l");
        expect(".detail-pane", "pause.light", "early");
        assertThat(onUi(() -> texts("#registry-tree"))).noneMatch(text -> text.contains("late"));

        shortcut(KeyCode.DIGIT4);
        eventually(() -> assertThat(rows("#events-table")).hasSize(4));
        fill("#events-names", "light.stop");
        eventually(() -> assertThat(column("#events-table", 3)).containsExactly("turn=early"));

        shortcut(KeyCode.DIGIT7);
        fill("#handlers-search", "pause-");
        eventually(() -> assertThat(column("#handlers-table", 0)).containsExactly("pause-early"));
        click("Detach");
        expect("#pause", "Pause");
        eventually(() -> assertThat(column("#handlers-table", 0)).contains("pause-late"));

        shortcut(KeyCode.DIGIT4);
        expect("#content", "151 events");
    }

    private String handlers() {
        return opened.workspace().model().handlers().toString();
    }
}
