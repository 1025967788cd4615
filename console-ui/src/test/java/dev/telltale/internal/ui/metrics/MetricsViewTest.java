package dev.telltale.internal.ui.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.ui.window.WindowTest;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class MetricsViewTest extends WindowTest {
    @Test
    void aMetricIsDefinedChartedByItsTypeAndRemoved() {
        click("#tab-metrics");
        expect(".empty-state", "No metrics");
        click("Define a metric…");
        fill("#metric-source", "meter query");
        click("#form-submit");
        await("#form-refusal");
        fill("#metric-source", "meter.query");
        fill("#metric-tags", "table");
        click("#form-submit");
        eventually(() -> assertThat(column("#metrics-table", 1))
                .containsExactlyInAnyOrder("counter", "counter", "distribution"));
        for (int i = 0; i < 4; i++) {
            Telltale.span("meter.query")
                    .with("table", i == 0 ? "users" : "orders")
                    .record(Duration.ofMillis(20));
        }

        click("distribution");
        eventually(() -> assertThat(rows("#series-table"))
                .extracting(row -> row.get(0) + " " + row.get(1) + " " + row.get(row.size() - 1))
                .containsExactlyInAnyOrder("orders 3 20.0 ms", "users 1 20.0 ms"));
        await("#metric-histogram");
        eventually(() -> assertThat(lookup("#metric-chart").query().getAccessibleText())
                .matches("Percentiles so far: \\w+: p50  \\d.* ms.*"));

        click("meter.query.count");
        eventually(() ->
                assertThat(lookup("#metric-chart").query().getAccessibleText()).startsWith("Per second"));
        assertThat(onUi(() -> lookup("#metric-histogram").query().isVisible())).isFalse();
        click("Remove");
        eventually(() -> assertThat(column("#metrics-table", 0)).doesNotContain("meter.query.count"));
    }
}
