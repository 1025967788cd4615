package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.telltale.Event;
import dev.telltale.Telltale;
import dev.telltale.internal.extension.CommandRequest;
import dev.telltale.internal.extension.ConsoleSession;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.metrics.store.MetricRegistry;
import java.net.DatagramSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands as the probe calls them. The repl module's tests reach them over the socket. */
class ConsoleTest extends Fixture implements ConsoleSession {
    private final List<Runnable> onDisconnect = new ArrayList<>();

    @BeforeAll
    static void install() {
        Extensions.install();
        Telltale.span("c.query");
        Telltale.event("c.hit");
    }

    @Test
    void noServiceFileIsSharedWithTheProbeSoShadingLosesNone() {
        Path probe = Path.of(System.getProperty("telltale.root"), "probe");
        String services = "src/main/resources/META-INF/services";

        assertThat(probe.resolve("metrics").resolve(services).toFile().list())
                .doesNotContain(probe.resolve("core").resolve(services).toFile().list());
        assertThat(Extensions.commands()).containsKeys("level", "metrics");
    }

    @Test
    void theStateTopicHasTheDocumentedShape() throws Exception {
        assertThat(Extensions.topics().get("metrics").get()).isNull();
        define(
                "distribution",
                "c.query.stop.duration",
                Map.of("tags", "table", "unit", "ms", "buckets", "1, 5ms, 1s", "drop", "table = temp"));
        Telltale.span("c.query").with("table", "orders").record(Duration.ofMillis(5));
        Telltale.span("c.query").with("table", "temp").record(Duration.ofMillis(5));

        assertThat(state()).isEqualTo(JsonParser.parseString("""
                [{"name": "c.query.stop.duration", "type": "distribution", "description": "", "events": ["c.query.stop"],
                  "measurement": "duration", "unit": "ms", "tags": ["table"], "console": true, "skipped": 0, "omitted": 0,
                  "bounds": [1, 5, 1000],
                  "series": [{"tags": {"table": "orders"}, "overflow": false, "value": 5, "count": 1, "sum": 5, "min": 5,
                              "max": 5, "p50": 5, "p90": 5, "p99": 5, "buckets": [0, 1, 0, 0]}]}]"""));
    }

    @Test
    void theStateTopicKeepsTheBusiestSeriesAndTheOverflow() throws Exception {
        define("counter", "c.hit", Map.of("tags", "id", "maxSeries", "30"));
        IntStream.range(0, 31)
                .forEach(id -> IntStream.range(0, 31 - id).forEach(n -> emit("c.hit", 1, Map.of("id", id))));

        JsonObject metric = state().getAsJsonArray().get(0).getAsJsonObject();
        assertThat(metric.get("omitted").getAsInt()).isEqualTo(11);
        assertThat(metric.getAsJsonArray("series").get(0).toString()).contains("\"value\":31");
        assertThat(metric.getAsJsonArray("series").get(19).toString()).contains("\"overflow\":true");
        assertThat(Extensions.json(run("metrics", Map.of()))).contains("\"omitted\":0");
    }

    @ParameterizedTest
    @CsvSource({
        "counter, c.hit, c.hit, false",
        "counter, c.hit.bytes, c.hit, false",
        "counter, c.query, c.query.stop, false",
        "counter, c.query.stop.duration, c.query.stop, false",
        "counter, c.later.count, c.later, true",
        "counter, c.later, c.later, true",
        "summary, c.query.duration, c.query.stop, false",
        "last-value, c.hit, c, true",
        "span, c.query.stop, c.query.stop, false"
    })
    void findsTheEventThatWasMeant(String type, String source, String event, boolean warns) throws Exception {
        assertThat(define(type, source, Map.of()).containsKey("warning")).isEqualTo(warns);
        assertThat(MetricRegistry.snapshots()
                        .findFirst()
                        .orElseThrow()
                        .definition()
                        .events())
                .startsWith(event);
    }

    @Test
    void aConsolesMetricGoesWithItUnlessKeptAndTheProgramsCannotBeRemoved() throws Exception {
        Metric.counter("c.hit").named("own").register();
        define("span", "c.query", Map.of());
        run("metric.define", Map.of("type", "counter", "source", "c.hit", "keep", true));
        onDisconnect.forEach(Runnable::run);

        assertThat(Metrics.read()).extracting(Reading::name).containsExactly("c.hit", "own");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> define("counter", "c.hit", Map.of()))
                .withMessageContaining("metric named \"c.hit\" exists");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> run("metric.remove", Map.of("name", "own")))
                .withMessageContaining("detach metric:own");
        run("detach", Map.of("handler", "metric:c.hit"));
        assertThat(series("c.hit")).isEmpty();
        run("attach", Map.of("handler", "metric:c.hit"));
        assertThat(run("metric.remove", Map.of("name", "c.hit"))).isEqualTo(Map.of("removed", List.of("c.hit")));
    }

    @Test
    void reportersStartAndStopWithTheirHandlers() throws Exception {
        DatagramSocket receiver = closing(new DatagramSocket(0, LOOPBACK));
        define("counter", "c.hit", Map.of());
        Map<String, ?> started = run("reporter.start", Map.of("kind", "prometheus", "options", Map.of("port", "0")));
        run(
                "reporter.start",
                Map.of("kind", "dogstatsd", "options", Map.of("port", "" + receiver.getLocalPort(), "interval", "1h")));
        emit("c.hit", 1);
        URI page = URI.create((String) started.get("address"));

        assertThat(PrometheusTest.get(page).body()).contains("c_hit_total 1");
        run("detach", Map.of("handler", started.get("handler")));
        assertThat(run("reporter.start", Map.of("kind", "prometheus", "options", Map.of("port", "" + page.getPort()))))
                .isEqualTo(started);
        run("detach", Map.of("handler", "dogstatsd"));
        assertThat(StatsdTest.next(receiver)).isEqualTo("c.hit:1|c");
    }

    @Test
    void readyHandlersAttachWithOptionsAndCloseWhenDetached(@TempDir Path folder) throws Exception {
        List<Event> again = capture("async.c.hit");
        Path file = folder.resolve("events");
        attach("json", Map.of("file", file.toString(), "throttle", "2/h"));
        attach("async", Map.of("shards", "1"));
        IntStream.range(0, 5).forEach(n -> emit("c.hit", n));
        await().until(() -> again.size() == 5 && Files.readAllLines(file).size() >= 2);
        onDisconnect.forEach(Runnable::run);

        assertThat(Files.readAllLines(file)).hasSize(2);
        await().until(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().matches("telltale-(json|async-0)")));
    }

    @ParameterizedTest
    @CsvSource({
        "json, fiel, x, There is no setting \"fiel\"",
        "json, file, relative.log, an absolute path",
        "json, sample, 2, Give 0 to 1",
        "json, throttle, 10, a rate such as 10/s",
        "json, throttle, 10/fortnight, a time such as",
        "webhook, format, slack, --set url=URL",
        "webhook, url, a b, url is not an address",
        "async, shards, 0, Give 1 to 256",
        "async, shards, many, a whole number"
    })
    void badOptionsAreRefusedWithTheNextStep(String kind, String key, String value, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> attach(kind, Map.of(key, value)))
                .withMessageContaining(message);
        assertThat(Telltale.handlers("")).isEmpty();
    }

    private void attach(String kind, Map<String, String> options) throws Exception {
        run("attach", Map.of("handler", kind, "patterns", List.of("c.hit"), "kind", kind, "options", options));
    }

    private Map<String, ?> define(String type, String source, Map<String, String> options) throws Exception {
        return run("metric.define", Map.of("type", type, "source", source, "options", options));
    }

    private Map<String, ?> run(String command, Map<String, Object> arguments) throws Exception {
        return Extensions.commands().get(command).run(new CommandRequest(arguments), this);
    }

    private static JsonElement state() {
        return JsonParser.parseString(
                Extensions.json(Extensions.topics().get("metrics").get()));
    }

    @Override
    public void onClose(Runnable action) {
        onDisconnect.add(action);
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public boolean hasRoom() {
        return false;
    }

    @Override
    public boolean notice(Map<String, ?> notice) {
        return false;
    }
}
