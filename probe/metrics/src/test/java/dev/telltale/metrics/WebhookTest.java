package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.gson.JsonArray;
import com.google.gson.JsonParser;
import com.sun.net.httpserver.HttpServer;
import dev.telltale.Event;
import dev.telltale.Telltale;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WebhookTest extends Fixture {
    private final List<String> bodies = new CopyOnWriteArrayList<>();
    private final List<Long> arrivalNanos = new CopyOnWriteArrayList<>();
    private volatile String retryAfter = "";
    private final List<String> keys = new CopyOnWriteArrayList<>();

    @Test
    void postsMaskedEventsAgainAfterAnswersThatMayPass() throws IOException {
        BatchHandler hook = attached(
                "w.*",
                Webhook.to(serve(0, 503, 429, 204))
                        .header("X-Key", "k")
                        .batch()
                        .size(2)
                        .interval(NEVER)
                        .retry(3, SOON)
                        .start());
        emit("w.a", 1, Map.of("password", "t0p"));
        emit("w.b", 2);
        await().until(() -> hook.delivered() == 2);

        assertThat(bodies).hasSize(3).containsOnly(bodies.get(0));
        assertThat(keys).containsOnly("k");
        JsonArray events = JsonParser.parseString(bodies.get(0)).getAsJsonArray();
        assertThat(events)
                .extracting(event -> event.getAsJsonObject().get("name").getAsString())
                .containsExactly("w.a", "w.b");
        assertThat(bodies.get(0)).contains("<masked>").doesNotContain("t0p");
    }

    @Test
    void slackFormSendsOnlyGraveEventsAndCannotMentionOrForgeLines() throws IOException {
        BatchHandler hook = attached(
                "w.**",
                Webhook.to(serve(0, 200))
                        .slack()
                        .minLevel(Level.WARNING)
                        .batch()
                        .size(2)
                        .interval(NEVER)
                        .start());
        emit("w.a", 1);
        emit("w.a", 2, Map.of("level", "warn", "user", "<!channel> &\nERROR"));
        Telltale.span("w.pay").start().fail(new IllegalStateException("declined"));
        await().until(() -> hook.delivered() == 2);

        List<String> lines = JsonParser.parseString(bodies.get(0))
                .getAsJsonObject()
                .get("text")
                .getAsString()
                .lines()
                .toList();
        assertThat(lines).hasSize(2).startsWith("WARNING w.a user=&lt;!channel&gt; &amp; ERROR n=2");
        assertThat(lines.get(1)).startsWith("ERROR w.pay.exception").contains("reason=declined");
    }

    @ParameterizedTest
    @ValueSource(ints = {302, 404})
    void aRefusalIsNotRepeatedAndItsReportHidesThePath(int status) throws IOException {
        List<Event> dropped = capture("telltale.handler.dropped");
        attached(
                "w.*",
                Webhook.to(serve(0, status)).batch().size(1).retry(5, SOON).start());
        emit("w.a", 1);
        await().until(() -> !dropped.isEmpty());

        assertThat(bodies).hasSize(1);
        assertThat(dropped.get(0).metadata("reason")).isEqualTo("127.0.0.1 refused a batch with status " + status);
    }

    @Test
    void aReceiverThatWasDownGetsTheBatchWhenItIsBack() throws IOException {
        List<Event> dropped = capture("telltale.handler.dropped");
        int port = freedPort();
        BatchHandler patient = attached(
                "w.*", Webhook.to(uri(port)).batch().size(1).retry(100, SOON).start());
        attached("w.*", Webhook.to(uri(port)).batch().size(1).retry(3, SOON).start());
        emit("w.a", 1);
        await().until(() -> !dropped.isEmpty());
        serve(port, 200);

        await().until(() -> patient.delivered() == 1);
        assertThat((String) dropped.get(0).metadata("reason")).contains("attempt 3", "no answer from 127.0.0.1");
    }

    @Test
    void neitherARetryNorTheNextBatchIsSentBeforeRetryAfter() throws IOException {
        retryAfter = "0.3";
        BatchHandler hook = attached(
                "w.*",
                Webhook.to(serve(0, 429, 503, 200))
                        .batch()
                        .size(1)
                        .retry(2, SOON)
                        .start());
        emit("w.dropped", 1);
        emit("w.delivered", 2);
        await().until(() -> hook.delivered() == 1);

        assertThat(hook.dropped()).isEqualTo(1);
        assertThat(List.of(arrivalNanos.get(1) - arrivalNanos.get(0), arrivalNanos.get(2) - arrivalNanos.get(1)))
                .allMatch(gap -> gap >= 300_000_000);
    }

    @Test
    void closingDuringALongRetryAfterDropsTheBatchAndSendsNothingMore() throws IOException {
        retryAfter = "120";
        BatchHandler hook = attached(
                "w.*", Webhook.to(serve(0, 429)).batch().size(1).retry(9, SOON).start());
        emit("w.a", 1);
        await().until(() -> bodies.size() == 1);
        hook.close();

        assertThat(hook.dropped()).isEqualTo(1);
        assertThat(bodies).hasSize(1);
    }

    @Test
    void itStillDeliversAfterTheProgramInterruptsTheThreadOfItsHttpClient() throws IOException {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Webhook webhook = Webhook.to(serve(0, 200)).timeout(Duration.ofSeconds(5));
        BatchHandler hook =
                attached("w.*", webhook.batch().size(1).retry(20, SOON).start());
        Thread selector = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread) && thread.getName().endsWith("SelectorManager"))
                .findFirst()
                .orElseThrow();
        selector.interrupt();
        await().until(() -> !selector.isAlive());
        emit("w.a", 1);

        await().until(() -> hook.delivered() == 1);
    }

    @Test
    void anAnswerThatNeverEndsTimesOut() throws IOException {
        ServerSocket slow = closing(new ServerSocket(0, 1, LOOPBACK));
        BatchHandler hook = attached(
                "w.*",
                Webhook.to(uri(slow.getLocalPort()))
                        .timeout(Duration.ofSeconds(1))
                        .batch()
                        .size(1)
                        .retry(1, SOON)
                        .start());
        emit("w.a", 1);
        Socket connection = closing(slow.accept());
        connection
                .getOutputStream()
                .write("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\no".getBytes(StandardCharsets.UTF_8));

        await().until(() -> hook.dropped() == 1);
    }

    @Test
    void anAddressThatIsNotHttpIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Webhook.to(URI.create("hooks/x")))
                .withMessageContaining("http://");
    }

    /** Answers with these statuses in turn, and then with the last for good. */
    private URI serve(int port, int... statuses) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(LOOPBACK, port), 0);
        server.createContext("/", exchange -> {
            arrivalNanos.add(System.nanoTime());
            if (!retryAfter.isEmpty()) {
                exchange.getResponseHeaders().set("Retry-After", retryAfter);
            }
            bodies.add(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            keys.add(exchange.getRequestHeaders().getFirst("X-Key"));
            exchange.getResponseHeaders().set("Location", "/moved");
            exchange.sendResponseHeaders(statuses[Math.min(bodies.size(), statuses.length) - 1], -1);
            exchange.close();
        });
        server.start();
        closing(() -> server.stop(0));
        return uri(server.getAddress().getPort());
    }

    private static URI uri(int port) {
        return URI.create("http://127.0.0.1:" + port + "/private/path");
    }
}
