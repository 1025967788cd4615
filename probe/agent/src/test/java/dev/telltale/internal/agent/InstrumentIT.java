package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.Message;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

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
    void propagateLeavesAWebSocketHandshakeAlone() throws Exception {
        console.call("instrument", "kinds", List.of("client"), "propagate", true);

        assertThat(subject.run("Web webSocket")).isEqualTo("open");
        assertThat(console.roots(1)).extracting(span -> span.field("status")).containsExactly(101L);
    }

    @Test
    void aPostWhoseResponseIsNotReadHasASpanThatSaysSo() throws Exception {
        console.call("instrument", "kinds", List.of("client"));

        subject.run("Web postUnread /a");
        assertThat(console.roots(1))
                .extracting(span -> span.field("method"), InstrumentIT::place, span -> span.field("incomplete"))
                .containsExactly(tuple("POST", "/a", "response not read"));
    }

    @Test
    void aFilterInsideTheProgramTakesTheStatusAsACodeOrAnOutcome() throws Exception {
        console.call("instrument", "kinds", List.of("client"));
        console.call(
                "metric.define",
                "type",
                "counter",
                "source",
                "http.client.request.exception.duration",
                "options",
                Map.of("where", "status = error and status = 500"));

        subject.run("Web send /broken");
        Message metric = console.call("metrics").objects("metrics").stream()
                .filter(each -> each.text("name").startsWith("http."))
                .findFirst()
                .orElseThrow();
        console.call("metric.remove", "name", metric.text("name"));
        assertThat(metric.objects("series"))
                .extracting(series -> series.number("count"))
                .containsExactly(1L);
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
                        .containsExactly("spring", "async"));
        assertThatThrownBy(() -> console.call("instrument", "kinds", List.of("fax")))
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
