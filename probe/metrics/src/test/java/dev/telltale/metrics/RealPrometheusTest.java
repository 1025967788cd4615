package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.telltale.Telltale;
import dev.telltale.internal.testing.Child;
import java.io.File;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has Prometheus's own programs judge the page. */
class RealPrometheusTest extends Fixture {
    private static final String AWKWARD = "a\"} 1\nevil{x=\"\\ \u00e9\ud83d\ude00";

    @TempDir
    Path folder;

    @BeforeEach
    void recordEveryTypeWithAwkwardNamesAndTags() {
        Metric.span("shop.dbQuery").tags("tableName").register();
        Metric.counter("shop.item")
                .tags("le", "__name__", "2nd", "\u540d")
                .maxSeries(5)
                .register();
        Metric.sum("shop.item", "n")
                .unit(Unit.KIBIBYTES, Unit.BYTES)
                .description("Quote \" and \\ and\nline")
                .register();
        Metric.lastValue("shop.item", "n").named("9.last").tags("le").register();
        Metric.summary("shop.item", "n").named("shop.spread").tags("quantile").register();
        Metric.summary("shop.never", "n").register();
        Metric.distribution("shop.never", "size").register();
        Metric.distribution("shop.item", "n")
                .named("shop.size")
                .buckets(-1, 0, 2, 100)
                .register();
        for (int millis = 1; millis <= 100; millis++) {
            Telltale.span("shop.dbQuery").with("tableName", "orders").record(Duration.ofMillis(millis));
        }
        for (String tag : List.of(AWKWARD, "\ud800", "\ud801", "\u001b[2J", "\r", "", "over", "flow")) {
            emit("shop.item", 2, Map.of("le", tag));
        }
    }

    @Test
    void promtoolFindsNothingToSayAboutThePageButDoesAboutABadOne() throws Exception {
        String page = PrometheusTest.get(closing(Prometheus.serve(0)).uri()).body();

        Child good = promtool(page);
        assertThat(good.awaitExit()).as(good.output()).isZero();
        assertThat(page).doesNotContain("\u001b", "\r");
        assertThat(page.lines().map(line -> line.replaceFirst(" \\S+$", "")).filter(line -> !line.startsWith("#")))
                .doesNotHaveDuplicates();
        assertThat(promtool(page.replace("\\\"", "\"")).awaitExit()).isNotZero();
    }

    @Test
    void prometheusScrapesThePageAndAnswersQueriesFromIt() throws Exception {
        Path config = Files.writeString(folder.resolve("prometheus.yml"), """
                global: {scrape_interval: 1s}
                scrape_configs:
                  - job_name: telltale
                    static_configs: [{targets: ['%s']}]
                """.formatted(
                        closing(Prometheus.serve(0)).uri().getAuthority()));
        String address = "127.0.0.1:" + freedPort();
        try (Child prometheus = Child.start(
                new ProcessBuilder(
                        tool("prometheus"),
                        "--config.file=" + config,
                        "--storage.tsdb.path=" + folder.resolve("data"),
                        "--web.listen-address=" + address),
                folder)) {
            prometheus.awaitLine("Server is ready to receive web requests");
            await().pollInterval(Duration.ofMillis(200))
                    .until(() -> !query(address, "up").isEmpty());

            assertThat(value(address, "up")).isEqualTo(1);
            assertThat(value(address, "shop_db_query_count_total{table_name='orders'}"))
                    .isEqualTo(100);
            assertThat(value(address, "histogram_quantile(0.9, shop_db_query_duration_seconds_bucket)"))
                    .isBetween(0.088, 0.092);
            assertThat(value(address, "shop_size_bucket{le=~'2|2.0'}")).isEqualTo(8);
            assertThat(value(address, "shop_item_n_bytes_total")).isEqualTo(16_384);
            assertThat(value(address, "sum(shop_item_total)")).isEqualTo(8);
            assertThat(value(address, "shop_item_total{tag_le='<overflow>'}")).isEqualTo(2);
            JsonObject awkward =
                    query(address, "shop_item_total{tag_le=~'(?s)a.*'}").get(0).getAsJsonObject();
            assertThat(awkward.getAsJsonObject("metric").get("tag_le").getAsString())
                    .isEqualTo(AWKWARD);
        }
    }

    private Child promtool(String page) throws Exception {
        File file = Files.writeString(Files.createTempFile(folder, "page", ".txt"), page)
                .toFile();
        Child child = closing(
                Child.start(new ProcessBuilder(tool("promtool"), "check", "metrics").redirectInput(file), folder));
        child.awaitExit();
        return child;
    }

    private static double value(String address, String expression) throws Exception {
        JsonArray result = query(address, expression);
        assertThat(result).as(expression).hasSize(1);
        return result.get(0).getAsJsonObject().getAsJsonArray("value").get(1).getAsDouble();
    }

    private static JsonArray query(String address, String expression) throws Exception {
        URI uri = URI.create(
                "http://" + address + "/api/v1/query?query=" + URLEncoder.encode(expression, StandardCharsets.UTF_8));
        return JsonParser.parseString(PrometheusTest.get(uri).body())
                .getAsJsonObject()
                .getAsJsonObject("data")
                .getAsJsonArray("result");
    }

    private static String tool(String name) {
        Optional<Path> found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        String missing = name + " is not on the PATH. Install the package prometheus.";
        assumeTrue(found.isPresent() || "true".equals(System.getenv("CI")), missing);
        return found.orElseThrow(() -> new AssertionError(missing)).toString();
    }
}
