package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.SpanNode.Status;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.testing.Jdk;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What every HTTP server integration must do. To cover another server, let it answer {@code Routes} and add it to {@link
 * #libraries}. All servers start before the attach, and all requests are sent once, before the tests read the spans.
 */
@ParameterizedClass
@MethodSource("dev.telltale.internal.testing.Jdk#all")
class HttpServerContractIT {
    private static final String TOMCAT = "TomcatServer";
    private static final String SPRING = "SpringServer";
    private static final HttpClient CALLER =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** By server and path. */
    private static final Map<String, SpanNode> SPANS = new HashMap<>();

    /** Each request but one names a caller of its own, whose id is its place here plus one. */
    private static final List<String> SENT = new ArrayList<>();

    private static final List<String> SEEN_AS_OPEN_STREAM = new ArrayList<>();

    @Parameter
    Jdk jdk;

    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest
    @MethodSource("servers")
    @interface EachServer {}

    /** By class: its class path. */
    private static Map<String, String> libraries() {
        Map<String, String> libraries = new LinkedHashMap<>();
        libraries.put("JdkServer", "");
        libraries.put(TOMCAT, TestLibraries.joined("org.apache.tomcat.embed:tomcat-embed-core:9.0.112"));
        libraries.put(
                SPRING,
                TestLibraries.joined(
                        "org.eclipse.jetty.ee11:jetty-ee11-servlet:12.1.15",
                        "org.springframework:spring-webmvc:7.1.0"));
        return libraries;
    }

    static Set<String> servers() {
        return libraries().keySet();
    }

    @BeforeParameterizedClassInvocation
    static void sendAllRequests(Jdk jdk, @TempDir Path directory) throws Exception {
        SPANS.clear();
        SENT.clear();
        SEEN_AS_OPEN_STREAM.clear();
        try (Subject subject = Subject.start(jdk, directory, List.of(Subject.spy(directory)))) {
            Map<String, Integer> ports = new LinkedHashMap<>();
            for (Map.Entry<String, String> library : libraries().entrySet()) {
                String port = subject.run("HttpLab server " + library.getKey() + " " + library.getValue());
                ports.put(library.getKey(), Integer.valueOf(port));
            }
            try (Console console = subject.console()) {
                console.call("instrument", "kinds", List.of("http"));
                console.trace("com.example.subject.http.Routes#work com.example.subject.http.JdkServer#runTask");
                send(
                        ports,
                        servers(),
                        "/items/42;jsessionid=SECRET?key=SECRET",
                        "/status/404",
                        "/status/503",
                        "/throw");
                send(ports, Set.of(TOMCAT, SPRING), "/later/throw", "/timeout", "/missing");
                send(ports, Set.of(TOMCAT), "/later/items/7");
                send(ports, Set.of(SPRING), "/users/ann", "/handled", "/quiet");
                CALLER.send(request(ports.get("JdkServer"), "/fresh").build(), BodyHandlers.discarding());
                watchStreams(console, ports);
                while (SPANS.size() <= SENT.size()) {
                    console.roots(1).forEach(HttpServerContractIT::collect);
                }
                assertThat(IntegrationFaultIT.faults(console)).isEmpty();
                console.call("agent.stop");
            }
            Console.patiently().until(() -> subject.run("Spy leftovers"), LeavingIT.NOTHING::equals);
        }
    }

    @EachServer
    void aRequestIsOneSpanWithItsRouteAndWithoutSecrets(String server) {
        SpanNode span = span(server, "/items/42");

        assertThat(span.fields().metadata())
                .isEqualTo(Map.of("method", "GET", "path", "/items/42", "route", "/items/{id}", "status", 200L));
        assertThat(span.status()).isEqualTo(Status.OK);
        assertThat(span.hasRemoteParent()).isTrue();
        assertThat(Console.outline(span)).isEqualTo("http.server.request(http.Routes.work)");
    }

    @EachServer
    void a5xxFailsTheSpanAndA4xxDoesNot(String server) {
        assertThat(span(server, "/status/503").fields().metadata())
                .containsAllEntriesOf(
                        Map.of("status", 503L, "kind", "HttpError", "reason", "HTTP 503", "stacktrace", List.of()));
        assertThat(span(server, "/status/404").status()).isEqualTo(Status.OK);
    }

    @EachServer
    void filtersTakeTheStatusAsACodeOrAnOutcome(String server) {
        assertThat(Filter.parse("status = error and status = 503").test(span(server, "/status/503")))
                .isTrue();
        assertThat(Filter.parse("status = ok and status = 404").test(span(server, "/status/404")))
                .isTrue();
        assertThat(Filter.parse("status != error").test(span(server, "/status/503")))
                .isFalse();
    }

    @EachServer
    void anExceptionIsTheCause(String server) {
        assertThat(span(server, "/throw").fields().metadata())
                .containsAllEntriesOf(Map.of("kind", "java.lang.IllegalStateException", "reason", "broken"));
    }

    @EachServer
    void anEventStreamIsRecognisedWhileItIsOpen(String server) {
        assertThat(SEEN_AS_OPEN_STREAM).contains(server + " /events");
        assertThat(span(server, "/events").field("stream")).isEqualTo(true);
    }

    @Test
    void aSpanThatIsOpenOnTheThreadIsNotTheParent() {
        assertThat(SPANS.get("no caller").parentId()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {TOMCAT, SPRING})
    void anAsynchronousExceptionIsTheCause(String server) {
        SpanNode span = span(server, "/later/throw");

        assertThat(span.fields().metadata()).containsAllEntriesOf(Map.of("status", 500L, "reason", "broken"));
        assertThat(span.durationNanos()).isGreaterThan(Duration.ofMillis(190).toNanos());
    }

    @ParameterizedTest
    @ValueSource(strings = {TOMCAT, SPRING})
    void aTimeoutIsTheCause(String server) {
        assertThat(span(server, "/timeout").field("kind")).asString().contains("Timeout");
    }

    @ParameterizedTest
    @ValueSource(strings = {TOMCAT, SPRING})
    void anExceptionThatEndsAsA4xxIsNoFailure(String server) {
        assertThat(span(server, "/missing").status()).isEqualTo(Status.OK);
        assertThat(span(server, "/missing").field("status")).isEqualTo(404L);
    }

    @Test
    void anAsynchronousDispatchIsInsideItsRequest() {
        assertThat(Console.outline(span(TOMCAT, "/later/items/7"))).isEqualTo("http.server.request(http.Routes.work)");
    }

    @Test
    void springGivesItsTemplateItsHandledExceptionAndItsQuietStream() {
        assertThat(span(SPRING, "/users/ann").field("route")).isEqualTo("/users/{name}");
        assertThat(span(SPRING, "/handled").field("kind")).isEqualTo("java.lang.ArithmeticException");
        assertThat(span(SPRING, "/quiet").field("stream")).isEqualTo(true);
    }

    private static void watchStreams(Console console, Map<String, Integer> ports) {
        List<CompletableFuture<?>> streams = start(ports, servers(), "/events");
        Console.patiently().until(() -> {
            SEEN_AS_OPEN_STREAM.clear();
            console.model.runningTraces(50).stream()
                    .map(Trace::root)
                    .filter(root ->
                            root.marks().stream().anyMatch(mark -> mark.name().equals("http.stream")))
                    .map(HttpServerContractIT::key)
                    .filter(key -> key.endsWith("/events"))
                    .forEach(SEEN_AS_OPEN_STREAM::add);
            return SEEN_AS_OPEN_STREAM.size() == streams.size();
        });
        send(ports, servers(), "/release");
        streams.forEach(CompletableFuture::join);
    }

    private static void send(Map<String, Integer> ports, Set<String> servers, String... paths) {
        start(ports, servers, paths).forEach(CompletableFuture::join);
    }

    /** The JDK's server answers an exception by dropping the connection, so a request may fail here. */
    private static List<CompletableFuture<?>> start(Map<String, Integer> ports, Set<String> servers, String... paths) {
        List<CompletableFuture<?>> replies = new ArrayList<>();
        for (String server : servers) {
            for (String path : paths) {
                SENT.add(server + " " + path.replaceFirst(";.*", ""));
                HttpRequest request = request(ports.get(server), path)
                        .header("traceparent", String.format("00-%032x-%016x-01", SENT.size(), SENT.size()))
                        .build();
                replies.add(CALLER.sendAsync(request, BodyHandlers.discarding()).handle((reply, dropped) -> reply));
            }
        }
        return replies;
    }

    private static HttpRequest.Builder request(int port, String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
    }

    private static void collect(SpanNode root) {
        if (root.name().equals("http.server.request")) {
            SPANS.put(key(root), root);
        }
    }

    private static String key(SpanNode span) {
        return span.parentId() == 0 ? "no caller" : SENT.get((int) span.parentId() - 1);
    }

    private static SpanNode span(String server, String path) {
        return SPANS.get(server + " " + path);
    }
}
