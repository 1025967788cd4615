package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.span.SpanNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InstrumentIT extends SharedSubject {
    @Test
    void eachQueryIsOneSpanThroughAPool() throws Exception {
        subject.run("Sql open");
        console.call("instrument", "kinds", List.of("jdbc"));

        assertThat(subject.run("Sql work")).contains("NONSENSE");
        assertThat(console.roots(4))
                .extracting(
                        Console::outline,
                        span -> span.field("sql"),
                        span -> span.field("rows"),
                        span -> span.field("status"))
                .containsExactly(
                        tuple("jdbc.connect", null, null, "ok"),
                        tuple("jdbc.query", "insert into items values (?), (2)", 2L, "ok"),
                        tuple("jdbc.query", "select count(*) from items where id > ?", null, "ok"),
                        tuple("jdbc.query", "select nonsense", null, "error"));
    }

    @Test
    void jdkServerAndClientsMakeSpansAndSendNoHeader() throws Exception {
        console.call("instrument", "kinds", List.of("http", "client"));

        assertThat(subject.run("Web send /a?token=secret")).isEqualTo("null");
        assertThat(subject.run("Web sendAsync /b")).isEqualTo("null");
        assertThat(subject.run("Web post /gone")).isEqualTo("404 4");
        assertThat(console.roots(6))
                .extracting(span -> Console.outline(span) + " " + span.field("method") + " " + place(span) + " "
                        + span.field("status"))
                .containsExactlyInAnyOrder(
                        "http.client.request GET /a 200",
                        "http.server.request GET /a 200",
                        "http.client.request GET /b 200",
                        "http.server.request GET /b 200",
                        "http.client.request POST /gone 404",
                        "http.server.request POST /gone 404");
    }

    @Test
    void propagateSendsTheClientSpanAsTraceparent() throws Exception {
        console.call("instrument", "kinds", List.of("client"), "propagate", true);

        for (String method : List.of("send", "sendAsync")) {
            String header = subject.run("Web " + method + " /a");
            assertThat(header)
                    .endsWith(String.format("-%016x-01", console.roots(1).get(0).id()));
        }
        assertThat(subject.run("Web post /a")).isEqualTo("200 55");
    }

    @Test
    void javaxServletsGiveStatusJoinTheCallerAndWaitForAsyncWork(@TempDir Path directory) throws Exception {
        String address = "http://127.0.0.1:" + subject.run("Servlets start " + directory);
        console.call("instrument", "kinds", List.of("http"));

        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        for (String path : List.of("/made;jsessionid=1?a=b", "/broken", "/slow")) {
            HttpRequest request = HttpRequest.newBuilder(URI.create(address + path))
                    .header("traceparent", "00-0af7651916cd43dd8448eb211c80319c-00000000000000ff-01")
                    .build();
            client.send(request, BodyHandlers.discarding());
        }
        List<SpanNode> roots = console.roots(3);
        assertThat(roots)
                .extracting(span -> span.field("path"), span -> span.field("status"), SpanNode::parentId)
                .containsExactly(tuple("/made", 201L, 255L), tuple("/broken", 500L, 255L), tuple("/slow", 500L, 255L));
        assertThat(roots.get(2).durationNanos())
                .isGreaterThan(Duration.ofMillis(250).toNanos());
    }

    @Test
    void jvmFiguresArriveAsEvents() throws Exception {
        console.call("instrument", "kinds", List.of("jvm"));

        subject.run("Spy collect");
        assertThat(console.event("jvm.gc.pause").measurements()).containsKeys("duration", "before", "after");
        assertThat(console.event("jvm.heap").measurements().get("used").longValue())
                .isPositive();
        assertThat(console.event("jvm.threads").measurements().get("live").longValue())
                .isPositive();
        assertThat(console.event("jvm.cpu").measurements().get("process").doubleValue())
                .isBetween(0.0, 1.0);
    }

    @Test
    void kindStaysOnUntilItsLastConsoleGoes() throws Exception {
        try (Console other = subject.console()) {
            other.call("instrument", "kinds", List.of("jvm", "spring"));
            console.call("instrument", "kinds", List.of("spring"));
        }
        Console.patiently()
                .untilAsserted(() -> assertThat(console.call("agent.status").objects("instruments"))
                        .filteredOn(kind -> kind.flag("on"))
                        .extracting(kind -> kind.text("kind"))
                        .containsExactly("spring"));
        assertThatThrownBy(() -> console.call("instrument", "kinds", List.of("kafka")))
                .hasMessageContaining("Choose from http, jdbc");
    }

    @Test
    void ownJfrEventsBecomeEvents() throws Exception {
        subject.run("Flights place");
        assertThatThrownBy(() -> console.call("jfr", "names", List.of("shop.OrderPlacd")))
                .hasMessageContaining("Did you mean shop.OrderPlaced?");
        console.call("jfr", "names", List.of("shop.*"));

        subject.run("Flights place");
        EventRecord event = console.event("shop.OrderPlaced");
        assertThat(event.measurements()).isEqualTo(Map.of("cents", 4_200L));
        assertThat(event.metadata()).isEqualTo(Map.of("customer", "c-17", "thread", "main"));
        assertThat(console.call("jfr", "off", true).texts("jfr")).isEmpty();
    }

    @Test
    void metricsAreBroughtToAProgramThatLacksThem() throws Exception {
        console.trace("Shop#order");
        console.call("metric.define", "type", "counter", "source", "com.example.subject.Shop.order.stop.duration");

        subject.run("Shop orders");
        assertThat(console.call("metrics")
                        .objects("metrics")
                        .get(0)
                        .objects("series")
                        .get(0)
                        .number("count"))
                .isEqualTo(3);
    }

    private static Object place(SpanNode span) {
        return span.field("url") instanceof String url
                ? url.replaceFirst("http://127.0.0.1:\\d+", "")
                : span.field("path");
    }
}
