package dev.telltale.internal.client.otlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.acme.recorded.TracedShop;
import dev.telltale.internal.client.analysis.SpanLabels;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.recording.CollectorFeed;
import dev.telltale.internal.client.recording.CollectorTarget;
import dev.telltale.internal.client.recording.Opened;
import dev.telltale.internal.client.recording.Recorder;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import dev.telltale.internal.testing.Npm;
import dev.telltale.internal.testing.Tools;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OtlpCollectorTest {
    private static final String JSON = "Content-Type: application/json";
    private static final String HOST = "Host: localhost";
    private static final byte[] ONE_SPAN = OtlpText.traces(
                    "shop", List.of(OtlpText.span(1, 1, 0, OtlpText.SERVER, 0, 5)))
            .getBytes(StandardCharsets.UTF_8);

    private final Model model = new Model();
    private CollectorFeed feed;

    @TempDir
    Path directory;

    @BeforeEach
    void listen() throws Exception {
        feed = new CollectorTarget(0).open(model);
    }

    @AfterEach
    void stop() {
        feed.close();
    }

    @Test
    void whatArrivesIsInTheModelAndInARecording() throws Exception {
        Path file = directory.resolve("run.telltale");
        try (Recorder recorder = Recorder.start(List.of(feed.target()), file, false, Filter.ALL, Long.MAX_VALUE)) {
            assertThat(post("/v1/traces", gzip(ONE_SPAN), HOST, JSON, "Content-Encoding: gzip"))
                    .contains(" 200 ");
            recorder.finish();
        }

        assertThat(model.traces()).hasSize(1);
        assertThat(Opened.of(file).model().traces()).hasSize(1);
        assertThat(Opened.of(file).status().message()).isEmpty();
    }

    @Test
    void requestsThatAWebPageCouldMakeAreRefused() throws Exception {
        assertThat(post("/v1/traces", ONE_SPAN, HOST, JSON, "Origin: http://localhost:3000"))
                .contains(" 403 ");
        assertThat(post("/v1/traces", ONE_SPAN, "Host: localhost.invalid", JSON))
                .contains(" 403 ");
        assertThat(post("/v1/traces", ONE_SPAN, HOST, "Content-Type: text/plain"))
                .contains(" 415 ");

        assertThat(feed.totals().spans()).isZero();
        assertThat(feed.totals().refusals()).hasSize(3);
    }

    @Test
    void theSizeLimitAlsoHoldsOnceUnpacked() throws Exception {
        byte[] packed = gzip(new byte[OtlpHttpHandler.MAX_BODY_BYTES + 1]);

        assertThat(post("/v1/traces", packed, HOST, JSON, "Content-Encoding: gzip"))
                .contains(" 413 ");
    }

    @Test
    void aBadBodyIsRefusedWhole() throws Exception {
        assertThat(post("/v1/traces", Arrays.copyOf(ONE_SPAN, ONE_SPAN.length - 3), HOST, JSON))
                .contains(" 400 ");
        assertThat(post("/v1/logs", ONE_SPAN, HOST, "Content-Type: application/x-protobuf"))
                .contains(" 400 ");
        assertThat(post("/v1/traces", ONE_SPAN, HOST, JSON, "Content-Encoding: gzip"))
                .contains(" 400 ");
        assertThat(post("/", ONE_SPAN, HOST, JSON)).contains(" 404 ");

        assertThat(feed.totals().spans()).isZero();
    }

    @Test
    void aPortThatIsTakenIsExplained() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            assertThatThrownBy(() -> new CollectorTarget(taken.getLocalPort()).open(new Model()))
                    .hasMessageContainingAll("cannot be opened", "collect --port");
        }
    }

    @Test
    void theJavaAgentsRequestHasItsRouteQueriesAndLog() throws Exception {
        assumeTrue(!Tools.areInstalled("node", "npm"), "With node and npm, the test of both SDKs has these checks");
        runShop();
        feed.flush();

        assertThat(checkedShopTrace().spans())
                .allMatch(span -> span.source().name().equals("shop"));
    }

    @Test
    void aRequestFromTheJavaAgentToTheNodeSdkIsOneTree() throws Exception {
        assumeTrue(Tools.areInstalled("node", "npm"), "This test needs node and npm");
        Path node = Files.createDirectories(Path.of("target", "node-sdk").toAbsolutePath());
        Npm.install(
                node,
                "@opentelemetry/api@1.9.1",
                "@opentelemetry/resources@2.12.2",
                "@opentelemetry/sdk-trace-node@2.12.1",
                "@opentelemetry/sdk-logs@0.223.2",
                "@opentelemetry/exporter-trace-otlp-http@0.223.2",
                "@opentelemetry/exporter-logs-otlp-http@0.223.2",
                "@opentelemetry/instrumentation-http@0.223.2");
        try (InputStream script = OtlpCollectorTest.class.getResourceAsStream("prices.js")) {
            Files.write(
                    node.resolve("prices.js"), Objects.requireNonNull(script).readAllBytes());
        }
        ProcessBuilder builder = new ProcessBuilder("node", "prices.js").directory(node.toFile());
        builder.environment().put("OTEL_EXPORTER_OTLP_ENDPOINT", feed.endpoint());
        try (Child prices = Child.start(builder, directory)) {
            runShop(prices.awaitLine("port ").substring("port ".length()));
            prices.send("stop");
            assertThat(prices.awaitExit()).as(prices.output()).isZero();
        }
        feed.flush();

        Trace trace = checkedShopTrace();
        List<SpanNode> inNode = trace.spans().stream()
                .filter(span -> span.source().name().equals("prices"))
                .toList();
        assertThat(inNode).extracting(SpanNode::name).containsExactly("http.server.request", "look_up_price");
        assertThat(SpanLabels.subject(inNode.get(0))).isEqualTo("GET /prices/{id}");
        assertThat(inNode.get(1).fields().metadata())
                .containsEntry("kind", "RangeError")
                .containsEntry("reason", "No price 7");
        assertThat(inNode.get(1).marks())
                .extracting(log -> log.metadata().get("level"))
                .containsExactly("ERROR");
    }

    private void runShop(String... arguments) throws Exception {
        List<String> options = List.of(
                "-javaagent:"
                        + Path.of("target", "test-agents", "opentelemetry-javaagent.jar")
                                .toAbsolutePath(),
                "-XX:TieredStopAtLevel=1",
                "-Dotel.service.name=shop",
                "-Dotel.exporter.otlp.endpoint=" + feed.endpoint(),
                "-Dotel.exporter.otlp.compression=gzip",
                // All is sent at the exit, so that a slow machine cannot spread the trace over more time than the
                // collector waits.
                "-Dotel.bsp.schedule.delay=600000",
                "-Dotel.blrp.schedule.delay=600000");
        try (Child shop = Child.java(Jdk.current(), directory, options, TracedShop.class, arguments)) {
            assertThat(shop.awaitExit()).as(shop.output()).isZero();
        }
    }

    private Trace checkedShopTrace() {
        assertThat(feed.totals().refusals()).isEmpty();
        Trace trace = model.traces().stream()
                .max(Comparator.comparingInt(Trace::size))
                .orElseThrow();
        assertThat(trace.root().name()).isEqualTo("http.client.request");
        assertThat(SpanLabels.subject(trace.spans().get(1))).isEqualTo("GET /orders");
        assertThat(trace.spans().get(1).marks())
                .extracting(log -> log.metadata().get("message"))
                .contains("Stock is low");
        assertThat(trace.spans())
                .filteredOn(span -> span.name().equals("jdbc.query"))
                .hasSize(TracedShop.QUERIES);
        assertThat(new Doctor(model).examine()).extracting(Finding::rule).contains(FindingRule.REPEATED_CHILD);
        return trace;
    }

    /** Returns the status line. The JDK's client would not send another Host. */
    private String post(String path, byte[] body, String... headers) throws IOException {
        try (Socket socket =
                new Socket(InetAddress.getByName("127.0.0.1"), feed.target().port())) {
            ByteArrayOutputStream request = new ByteArrayOutputStream();
            request.writeBytes(("POST " + path + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\nContent-Length: "
                            + body.length + "\r\n\r\n")
                    .getBytes(StandardCharsets.UTF_8));
            request.writeBytes(body);
            request.writeTo(socket.getOutputStream());
            return String.valueOf(
                    new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8))
                            .readLine());
        }
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }
}
