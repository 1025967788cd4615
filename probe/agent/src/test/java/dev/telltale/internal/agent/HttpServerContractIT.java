package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.SpanNode.Status;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.filter.Filter;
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
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every HTTP server integration must do. To cover another server, let it answer {@code Routes} and add it to {@link
 * #libraries}. All servers start before the attach, and all requests are sent once, before the tests read the spans.
 */
@ParameterizedClass
@EnumSource(LibraryAge.class)
class HttpServerContractIT {
    private static final String TOMCAT = "TomcatServer";
    private static final String JAKARTA_TOMCAT = "JakartaTomcat";
    private static final String JETTY = "JettyServer";
    private static final String CLASSIC_JETTY = "ClassicJettyServer";
    private static final String UNDERTOW = "UndertowServer";
    private static final String SPRING = "SpringServer";
    private static final HttpClient CALLER =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** By server and path. */
    private static final Map<String, SpanNode> SPANS = new HashMap<>();

    /** Each request but one names a caller of its own, whose id is its place here plus one. */
    private static final List<String> SENT = new ArrayList<>();

    private static final List<String> SEEN_AS_OPEN_STREAM = new ArrayList<>();

    @Parameter
    LibraryAge age;

    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest
    @MethodSource("servers")
    @interface EachServer {}

    /** By name. */
    private static Map<String, LabProgram> libraries() {
        String tomcat = "org.apache.tomcat.embed:tomcat-embed-core";
        String jetty = "org.eclipse.jetty:jetty-server";
        Map<String, LabProgram> libraries = new LinkedHashMap<>();
        libraries.put("JdkServer", LabProgram.of("JdkServer", "", ""));
        libraries.put(TOMCAT, LabProgram.of(TOMCAT, tomcat, "9.0.83", "9.0.112"));
        libraries.put(
                JAKARTA_TOMCAT,
                LabProgram.of(TOMCAT, tomcat, "10.1.16", "11.0.29")
                        .ported(LibraryAge.OLD, "javax.servlet", "jakarta.servlet")
                        .ported(LibraryAge.NEWEST, "javax.servlet", "jakarta.servlet"));
        libraries.put(
                SPRING,
                LabProgram.of(
                                SPRING,
                                "org.eclipse.jetty:jetty-servlet:11.0.18 org.springframework:spring-webmvc:6.0.13",
                                "org.eclipse.jetty.ee11:jetty-ee11-servlet:12.1.15 org.springframework:spring-webmvc:7.1.0")
                        .ported(LibraryAge.OLD, "jetty.ee11.", "jetty."));
        libraries.put(JETTY, LabProgram.of(JETTY, jetty, "12.0.3", "12.1.15"));
        libraries.put(
                CLASSIC_JETTY,
                LabProgram.of(CLASSIC_JETTY, jetty, "10.0.18", "11.0.26")
                        .ported(LibraryAge.OLD, "SERVLET_API", "javax.servlet")
                        .ported(LibraryAge.NEWEST, "SERVLET_API", "jakarta.servlet"));
        libraries.put(UNDERTOW, LabProgram.of(UNDERTOW, "io.undertow:undertow-core", "2.3.10.Final", "2.4.4.Final"));
        libraries.put("Netty", NettyServersIT.PLAIN_SERVER);
        libraries.put("Vert.x", NettyServersIT.VERTX_SERVER);
        libraries.put("WebFlux", NettyServersIT.onReactorNetty("WebFluxServer"));
        return libraries;
    }

    /** By name. These serve {@code BookResource}, and not {@code Routes}. RESTEasy is a servlet in Undertow. */
    private static Map<String, LabProgram> frameworks() {
        String jersey =
                "org.glassfish.jersey.containers:jersey-container-servlet:%1$s org.glassfish.jersey.inject:jersey-hk2:%1$s"
                        + " org.apache.tomcat.embed:tomcat-embed-core:%2$s";
        return Map.of(
                "Jersey",
                LabProgram.of("JerseyServer", jersey.formatted("2.41", "9.0.83"), jersey.formatted("4.0.2", "11.0.29"))
                        .ported(LibraryAge.OLD, "jakarta.ws", "javax.ws", "BookResource"),
                "RESTEasy",
                LabProgram.of("ResteasyServer", "org.jboss.resteasy:resteasy-undertow", "4.7.9.Final", "7.0.6.Final")
                        .ported(LibraryAge.OLD, "jakarta.ws", "javax.ws", "BookResource"));
    }

    static Set<String> servers() {
        return libraries().keySet();
    }

    static Set<String> servlets() {
        return Set.of(TOMCAT, JAKARTA_TOMCAT, SPRING);
    }

    static Set<String> asynchronousServers() {
        return Set.of(TOMCAT, JAKARTA_TOMCAT, SPRING, JETTY, CLASSIC_JETTY, UNDERTOW);
    }

    /** These give a request to a second handler, on another thread. */
    static Set<String> dispatchingServers() {
        return Set.of(TOMCAT, JAKARTA_TOMCAT, JETTY, CLASSIC_JETTY, UNDERTOW);
    }

    static Set<String> jaxRsServers() {
        return frameworks().keySet();
    }

    @BeforeParameterizedClassInvocation
    static void sendAllRequests(LibraryAge age, @TempDir Path directory) throws Exception {
        SPANS.clear();
        SENT.clear();
        SEEN_AS_OPEN_STREAM.clear();
        try (Subject subject = Subject.start(age.jdk(), directory, List.of(Subject.spy(directory)))) {
            Map<String, Integer> ports = new LinkedHashMap<>();
            Map<String, LabProgram> programs = libraries();
            programs.putAll(frameworks());
            for (Map.Entry<String, LabProgram> library : programs.entrySet()) {
                String port = subject.run("HttpLab server " + library.getValue().arguments(age, directory));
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
                send(ports, asynchronousServers(), "/later/throw");
                send(ports, Set.of(UNDERTOW), "/task");
                send(ports, servlets(), "/timeout", "/missing");
                send(ports, dispatchingServers(), "/later/items/7");
                send(ports, jaxRsServers(), "/api/books/dune", "/api/books/dune/pages/iv", "/api/books/dune/later");
                send(ports, jaxRsServers(), "/api/books/torn", "/api/books/lost", "/api/books/broken", "/api/other/7");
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
    @MethodSource("asynchronousServers")
    void anAsynchronousExceptionIsTheCause(String server) {
        SpanNode span = span(server, "/later/throw");

        assertThat(span.fields().metadata()).containsAllEntriesOf(Map.of("status", 500L, "reason", "broken"));
        assertThat(span.durationNanos()).isGreaterThan(Duration.ofMillis(190).toNanos());
    }

    @ParameterizedTest
    @MethodSource("servlets")
    void aTimeoutIsTheCause(String server) {
        assertThat(span(server, "/timeout").field("kind")).asString().contains("Timeout");
    }

    @ParameterizedTest
    @MethodSource("servlets")
    void anExceptionThatEndsAsA4xxIsNoFailure(String server) {
        assertThat(span(server, "/missing").status()).isEqualTo(Status.OK);
        assertThat(span(server, "/missing").field("status")).isEqualTo(404L);
    }

    @ParameterizedTest
    @MethodSource("dispatchingServers")
    void anAsynchronousDispatchIsInsideItsRequest(String server) {
        SpanNode span = span(server, "/later/items/7");

        assertThat(Console.outline(span)).isEqualTo("http.server.request(http.Routes.work)");
        assertThat(span.durationNanos()).isGreaterThan(Duration.ofMillis(190).toNanos());
    }

    @ParameterizedTest
    @MethodSource("jaxRsServers")
    void jaxRsGivesItsTemplateAlsoThroughASubResource(String server) {
        assertThat(Console.outline(span(server, "/api/books/dune"))).isEqualTo("http.server.request(http.Routes.work)");
        assertThat(span(server, "/api/books/dune").field("route")).isEqualTo("/api/books/{title}");
        assertThat(span(server, "/api/books/dune/pages/iv").field("route"))
                .isEqualTo("/api/books/{title}/pages/{page}");
        assertThat(span(server, "/api/other/7").fields().metadata())
                .containsAllEntriesOf(Map.of("route", "/api/other/{id}", "status", 404L));
    }

    @ParameterizedTest
    @MethodSource("jaxRsServers")
    void jaxRsGivesTheApplicationsExceptionWhetherMappedOrNot(String server) {
        assertThat(span(server, "/api/books/torn").field("kind")).isEqualTo("java.lang.ArithmeticException");
        assertThat(span(server, "/api/books/broken").field("kind")).isEqualTo("java.lang.IllegalStateException");
        assertThat(span(server, "/api/books/dune/later").field("kind")).isEqualTo("java.lang.ArithmeticException");
        assertThat(span(server, "/api/books/lost").status()).isEqualTo(Status.OK);
    }

    @Test
    void aTaskThatUndertowDispatchesIsInsideItsRequest() {
        assertThat(Console.outline(span(UNDERTOW, "/task"))).isEqualTo("http.server.request(http.Routes.work)");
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
            boolean second = SPANS.put(key(root), root) != null;
            // The caller sends a request again when its connection is dropped.
            assertThat(second && !key(root).equals("JdkServer /throw"))
                    .as("a second span for %s", key(root))
                    .isFalse();
        }
    }

    private static String key(SpanNode span) {
        return span.parentId() == 0 ? "no caller" : SENT.get((int) span.parentId() - 1);
    }

    private static SpanNode span(String server, String path) {
        return SPANS.get(server + " " + path);
    }
}
