package dev.telltale.internal.ui.registry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.EventType;
import dev.telltale.Telltale;
import dev.telltale.internal.ui.window.WindowTest;
import java.time.Duration;
import java.util.Map;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RegistryViewTest extends WindowTest {
    @AfterEach
    void detach() {
        Telltale.detach("reg-counter");
    }

    @Test
    void namesAreSearchedMarkedAndDescribed() {
        EventType hit = Telltale.event("reg.cache.hit")
                .describe("A price came from memory")
                .describeMeasurement("bytes", "Size of the entry");
        Telltale.event("reg.cache.evicted");
        Telltale.attach("reg-counter", "reg.cache.*", event -> {});
        hit.measure("bytes", 512).with("key", "sku\u001b7").emit();
        Telltale.execute("reg.typo", Map.of(), Map.of());
        Telltale.span("reg.query").record(Duration.ofMillis(3));
        shortcut(KeyCode.DIGIT5);
        fill("#registry-search", "reg.");
        expect("#registry-tree", "evicted", "never seen", "typo", "undeclared", "query");

        click("hit");
        expect(".detail-pane", "reg.cache.hit", "Size of the entry", "reg-counter", "512", "sku\\u001b7");
        click("#copy-details");
        assertThat(clipboard()).contains("reg.cache.hit", "bytes: 512");

        click("Spannable");
        expect(".detail-pane", "reg.query", "Spannable prefix", ".start", ".stop", ".exception", "3.00 ms");
        assertThat(onUi(() -> texts("#registry-tree"))).doesNotContain("hit");

        click("All");
        fill("#registry-search", "came from MEMORY");
        eventually(() ->
                assertThat(texts("#registry-tree")).contains("reg.cache.hit").doesNotContain("typo"));
        click("reg-counter");
        expect(".detail-pane", "attached", "reg.cache.*");
    }
}
