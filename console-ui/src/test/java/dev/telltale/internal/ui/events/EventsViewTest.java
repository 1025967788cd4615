package dev.telltale.internal.ui.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.EventType;
import dev.telltale.Telltale;
import dev.telltale.internal.ui.window.WindowTest;
import org.junit.jupiter.api.Test;

class EventsViewTest extends WindowTest {
    private static final EventType SOLD = Telltale.event("stream.sold");

    @Test
    void aSelectionHoldsTheListAndLeadsToItsSpan() {
        click("#tab-events");
        expect("#events-table", "No events yet");
        Telltale.span("stream.checkout")
                .with("cart", "c-77")
                .run(span -> SOLD.measure("cents", 250).emit());
        eventually(() -> assertThat(column("#events-table", 1))
                .containsExactly("stream.checkout.stop", "stream.sold", "stream.checkout.start"));
        click("stream.sold");
        expect(".detail-pane", "cents", "250");
        SOLD.measure("cents", 9).emit();
        expect("#status", "4 events");
        assertThat(onUi(() -> rows("#events-table"))).hasSize(3);

        click("Show in trace");
        await("#tab-spans:current");
        expect("#content", "stream.checkout", "c-77");
        click("#tab-events");
        click("Follow");
        eventually(() -> assertThat(column("#events-table", 3)).hasSize(4).startsWith("cents=9"));
    }

    @Test
    void aSearchCatchesARareEventInAFloodAndExplainsABadFilter() {
        click("#tab-events");
        SOLD.measure("cents", 1).emit();
        Telltale.event("stream.noise").emit();
        eventually(() -> assertThat(rows("#events-table")).hasSize(2));
        fill("#events-names", "sold");
        eventually(() -> assertThat(column("#events-table", 3)).containsExactly("cents=1"));
        for (int i = 0; i < 12_000; i++) {
            (i == 600 ? SOLD : Telltale.event("stream.noise"))
                    .measure("cents", i)
                    .emit();
        }
        eventually(() -> assertThat(column("#events-table", 3)).containsExactly("cents=600", "cents=1"));

        fill("#events-where", "cents >");
        expect(".mistake", "At character 8");
        fill("#events-where", "cents > 100");
        eventually(() -> assertThat(column("#events-table", 3)).containsExactly("cents=600"));
    }
}
