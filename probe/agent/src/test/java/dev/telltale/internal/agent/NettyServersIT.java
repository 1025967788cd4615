package dev.telltale.internal.agent;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.testing.Child;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What servers on Netty must do beyond {@link HttpServerContractIT}, on connections that were opened before the attach. */
@ParameterizedClass
@EnumSource(LibraryAge.class)
class NettyServersIT {
    private static final String NETTY = "NettyServer";
    private static final String WEBFLUX = "WebFluxServer";
    private static final String VERTX = "VertxServer";

    static final LabProgram PLAIN_SERVER =
            LabProgram.of(NETTY, "io.netty:netty-codec-http", "4.1.101.Final", "4.2.21.Final");
    static final LabProgram VERTX_SERVER = LabProgram.of(VERTX, "io.vertx:vertx-web", "4.5.1", "5.2.3");

    /** By server. */
    private static final Map<String, Connection> KEPT_ALIVE = new HashMap<>();

    private static Subject subject;
    private static Console console;

    @Parameter
    LibraryAge age;

    private record Connection(Socket socket, BufferedReader input) implements AutoCloseable {
        static Connection to(int port) throws IOException {
            Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setSoTimeout((int) Child.PATIENCE.toMillis());
            return new Connection(socket, new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII)));
        }

        /** Sends the requests in one piece, without waiting for an answer. */
        void send(String... paths) throws IOException {
            StringBuilder requests = new StringBuilder();
            for (String path : paths) {
                requests.append("GET ").append(path).append(" HTTP/1.1\r\nHost: test\r\n\r\n");
            }
            socket.getOutputStream().write(requests.toString().getBytes(US_ASCII));
        }

        /** Waits for the beginning of each response. */
        void exchange(String... paths) throws IOException {
            send(paths);
            for (int left = paths.length; left > 0; ) {
                left -= input.readLine().contains("HTTP/1.1 ") ? 1 : 0;
            }
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }

    static LabProgram onReactorNetty(String type) {
        String libraries = "io.projectreactor.netty:reactor-netty-http:%s org.springframework:spring-webflux:%2$s"
                + " org.springframework:spring-context:%2$s";
        return LabProgram.of(type, libraries.formatted("1.1.14", "6.1.2"), libraries.formatted("1.4.0", "7.1.0"));
    }

    @BeforeParameterizedClassInvocation
    static void start(LibraryAge age, @TempDir Path directory) throws Exception {
        subject = age.start(directory, List.of());
        for (LabProgram server : List.of(PLAIN_SERVER, VERTX_SERVER, onReactorNetty(WEBFLUX))) {
            String port = subject.run("HttpLab server " + server.arguments(age, directory));
            Connection connection = Connection.to(Integer.parseInt(port));
            KEPT_ALIVE.put(server.type(), connection);
            connection.exchange("/items/1");
        }
        console = subject.console();
        console.call("instrument", "kinds", List.of("http", "async"));
        console.trace("com.example.subject.http.Routes#work");
    }

    @AfterParameterizedClassInvocation
    static void requestsInFlightDoNotKeepTheAgent() throws Exception {
        try (Subject program = subject) {
            try (Console last = console) {
                for (Connection connection : KEPT_ALIVE.values()) {
                    connection.send("/never");
                }
                Console.patiently().until(() -> last.model.runningTraces(10).size() == KEPT_ALIVE.size());
                assertThat(IntegrationFaultIT.faults(last)).isEmpty();
                last.call("agent.stop");
            }
            Console.patiently().until(() -> program.run("Spy leftovers"), LeavingIT.NOTHING::equals);
        } finally {
            for (Connection connection : KEPT_ALIVE.values()) {
                connection.close();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {NETTY, WEBFLUX, VERTX})
    void workAfterATimerIsInsideItsRequest(String server) throws Exception {
        SpanNode request = serve(server, "/later/ann").get(0);

        assertThat(work(request)).isEqualTo(1);
        assertThat(request.durationNanos()).isGreaterThan(Duration.ofMillis(195).toNanos());
        assertThat(request.asyncWaitNanos()).isPositive();
        assertThat(request.field("route"))
                .isEqualTo(Map.of(NETTY, "/later/ann", WEBFLUX, "/later/{name}", VERTX, "/later/:name")
                        .get(server));
    }

    /** A handler on Netty itself has to keep the order of its answers, so it gets only requests that it answers at once. */
    @ParameterizedTest
    @ValueSource(strings = {NETTY, WEBFLUX, VERTX})
    void pipelinedRequestsKeepTheirOwnStatusAndWork(String server) throws Exception {
        String first = server.equals(NETTY) ? "/items/1" : "/later/ann";

        // Reactor Netty 1.1 reads no more from a connection after pipelined requests, so they get their own.
        try (Connection own = Connection.to(KEPT_ALIVE.get(server).socket().getPort())) {
            own.exchange(first, "/status/404", "/items/2", "/status/202");
        }

        assertThat(console.roots(4))
                .extracting(request -> request.field("path") + " " + request.field("status") + " " + work(request))
                .containsExactly(first + " 200 1", "/status/404 404 0", "/items/2 200 1", "/status/202 202 0");
    }

    @ParameterizedTest
    @ValueSource(strings = {NETTY, WEBFLUX, VERTX})
    void aClientThatGoesAwayEndsItsRequest(String server) throws Exception {
        try (Connection leaving = Connection.to(KEPT_ALIVE.get(server).socket().getPort())) {
            leaving.send("/never");
            Console.patiently().until(() -> !console.model.runningTraces(1).isEmpty());
        }

        SpanNode request = console.roots(1).get(0);
        assertThat(request.status()).isEqualTo(SpanNode.Status.OK);
        assertThat(request.fields().metadata())
                .containsEntry("incomplete", "connection closed")
                .doesNotContainKey("status");
    }

    @Test
    void webFluxGivesItsFunctionalRouteAndItsHandledException() throws Exception {
        List<SpanNode> requests = serve(WEBFLUX, "/teams/red", "/handled", "/missing");

        assertThat(requests.get(0).field("route")).isEqualTo("/teams/{team}");
        assertThat(requests.get(1).fields().metadata())
                .containsAllEntriesOf(Map.of("status", 500L, "kind", "java.lang.ArithmeticException"));
        assertThat(requests.get(2).status()).isEqualTo(SpanNode.Status.OK);
    }

    private static List<SpanNode> serve(String server, String... paths) throws IOException {
        for (String path : paths) {
            KEPT_ALIVE.get(server).exchange(path);
        }
        List<SpanNode> roots = console.roots(paths.length);
        assertThat(roots).hasSize(paths.length);
        return roots;
    }

    private static long work(SpanNode request) {
        return request.children().stream()
                .filter(child -> child.name().endsWith("Routes.work"))
                .count();
    }
}
