package dev.telltale.internal.ui.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.SpanType;
import dev.telltale.Telltale;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.settings.Mute;
import dev.telltale.internal.ui.window.WindowTest;
import java.time.Duration;
import javafx.scene.Node;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;

class LiveViewTest extends WindowTest {
    private static final SpanType SLOW = Telltale.span("live.slow").describe("Takes its time");
    private static final SpanType FAST = Telltale.span("live.fast");

    /** A finding about this JVM could appear at any time, and move the table away from under a click. */
    @Override
    public void init() throws Exception {
        for (FindingRule rule : FindingRule.values()) {
            mutes.add(new Mute(rule, "", 0));
        }
        super.init();
    }

    @Test
    void rowsAreHeaviestFirstAndSelectionSurvivesSortingAndUpdates() {
        expect(".empty-state", "No events yet");
        record(SLOW, 2, 40);
        record(FAST, 5, 1);
        eventually(() -> assertThat(column("#live-table", 0)).containsExactly("live.slow", "live.fast"));
        assertThat(onUi(() -> rows("#live-table").get(0)).subList(3, 9))
                .containsExactly("2", "40.0 ms", "40.0 ms", "40.0 ms", "80.0 ms", "–");
        expect("#live-charts", "live.slow", "Takes its time");

        click("Count");
        eventually(() -> assertThat(column("#live-table", 0)).containsExactly("live.fast", "live.slow"));
        moveTo("#status");
        record(SLOW, 10, 40);
        eventually(() -> assertThat(column("#live-table", 3)).containsExactly("12", "5"));
        expect("#live-charts", "live.slow");

        click("live.fast");
        expect("#live-charts", "live.fast");
        shortcut(KeyCode.C);
        assertThat(clipboard()).startsWith("live.fast\t").contains("\t5\t1.00 ms");

        fill("#live-search", "*.slow");
        eventually(() -> assertThat(column("#live-table", 0)).containsExactly("live.slow"));
    }

    @Test
    void pauseHoldsTheViewWhileCaptureGoesOn() {
        record(SLOW, 1, 40);
        record(FAST, 1, 1);
        eventually(() -> assertThat(column("#live-table", 3)).containsExactly("1", "1"));
        click("#pause");
        awaitMoment(window.context());
        record(FAST, 9, 1);
        expect("#status", "Paused", "22 events");
        click("live.fast");
        expect("#live-charts", "live.fast");
        assertThat(onUi(() -> column("#live-table", 3))).containsExactly("1", "1");
        click("Resume");
        eventually(() -> assertThat(column("#live-table", 3)).containsExactly("1", "10"));
    }

    @Test
    void aBarOfTheHistogramLeadsToItsTraces() {
        record(SLOW, 5, 1);
        record(SLOW, 1, 900);
        eventually(() -> assertThat(column("#live-table", 3)).containsExactly("6"));
        Node histogram = await("#live-histogram");
        eventually(() -> {
            stage.getScene().getRoot().requestFocus();
            histogram.requestFocus();
            assertThat(histogram.getAccessibleText()).endsWith("805 ms to 1.07 s: 1");
        });
        push(KeyCode.ENTER);
        eventually(() -> assertThat(texts(".list-view")).contains("900 ms").doesNotContain("1.00 ms"));
    }

    private static void record(SpanType type, int times, long millis) {
        for (int i = 0; i < times; i++) {
            type.record(Duration.ofMillis(millis));
        }
    }
}
