package dev.telltale.internal.ui.overview;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.SpanType;
import dev.telltale.Telltale;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.settings.Mute;
import dev.telltale.internal.ui.window.WindowTest;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class OverviewViewTest extends WindowTest {
    private static final SpanType REQUEST = Telltale.span("overview.request");
    private static final SpanType QUERY = Telltale.span("overview.query");

    /** A finding about this JVM could appear at any time, and move the table away from under a click. */
    @Override
    public void init() throws Exception {
        for (FindingRule rule : FindingRule.values()) {
            mutes.add(new Mute(rule, "", 0));
        }
        super.init();
    }

    @Override
    protected boolean startsOnRoutes() {
        return true;
    }

    @Test
    void aRouteLeadsToItsSlowestAndTypicalTracesAndToItsProfile() {
        for (long millis : new long[] {20, 21, 22, 900}) {
            REQUEST.with("method", "GET").with("route", "/orders").record(Duration.ofMillis(millis));
        }
        REQUEST.with("method", "GET").with("route", "/health").record(Duration.ofSeconds(5));
        eventually(() -> assertThat(column("#overview-routes", 0)).startsWith("GET /health", "GET /orders"));

        fill("#overview-search", "orders");
        expect("#overview-details", "GET /orders", "4 requests");
        click("#overview-slowest");
        eventually(() -> assertThat(texts("#spans-list"))
                .contains("GET /orders", "900 ms", "20.0 ms")
                .doesNotContain("GET /health", "overview.request"));

        click("#tab-live");
        click("#overview-typical");
        eventually(() -> assertThat(texts("#spans-list")).contains("21.0 ms").doesNotContain("900 ms", "22.0 ms"));

        click("#tab-live");
        click("#overview-profile");
        expect("#profile-heading", "GET /orders");
    }

    @Test
    void aStatementLeadsToTheRoutesThatRunIt() {
        REQUEST.with("method", "GET").with("route", "/lines").run(request -> {
            for (int id = 0; id < 3; id++) {
                QUERY.with("sql", "select l.id, l.sku, l.quantity, l.price from lines l where l.id = " + id)
                        .run(query -> {});
            }
        });
        // The filter leaves out this JVM's threads, whose rows would move the table.
        fill("#overview-search", "lines");
        click("select ... from lines l where l.id = ?");
        expect("#overview-details", "l.quantity", "3 runs", "GET /lines", "3 per request");

        click("#overview-details .time-link");
        await("#tab-spans:current");
        expect("#spans-list", "GET /lines");
    }
}
