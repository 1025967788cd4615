package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.SpanNode.Status;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every HTTP client integration must do. To cover another library, extend {@code Client} and add it to {@link
 * #libraries}. All clients are made before the attach, and all requests are sent once, before the tests read the spans.
 */
@ParameterizedClass
@EnumSource(LibraryAge.class)
class HttpClientContractIT {
    private static final String TRACE = "0af7651916cd43dd8448eb211c80319c";

    /** These clients fetch the whole body, whether or not the program looks at it. */
    private static final Set<String> READ_UNASKED = Set.of("apache5Async");

    /** What the program got, by client and the last segment of the path. */
    private static final Map<String, String> ANSWERS = new HashMap<>();

    private static final List<SpanNode> SPANS = new ArrayList<>();
    private static String remote;
    private static long allEndedNanos;

    @Parameter
    LibraryAge age;

    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest
    @MethodSource("clients")
    @interface EachClient {}

    /** By name. */
    private static Map<String, LabProgram> libraries() {
        String okhttp4 = "com.squareup.okhttp3:okhttp:4.12.0";
        String okhttp5 = "com.squareup.okhttp3:okhttp-jvm:5.5.1";
        String apache4 = "org.apache.httpcomponents:httpclient";
        String apache5 = "org.apache.httpcomponents.client5:httpclient5";
        Map<String, LabProgram> libraries = new LinkedHashMap<>();
        libraries.put("send", LabProgram.of("JdkClient", "", ""));
        libraries.put("sendAsync", LabProgram.of("JdkClient$Async", "", ""));
        libraries.put("urlConnection", LabProgram.of("UrlConnectionClient", "", ""));
        libraries.put("okhttp", LabProgram.of("OkHttp", okhttp4, okhttp5));
        libraries.put("okhttpEnqueue", LabProgram.of("OkHttp$Async", okhttp4, okhttp5));
        libraries.put("apache4", LabProgram.of("Apache4Client", apache4, "4.5.13", "4.5.14"));
        libraries.put("apache5", LabProgram.of("Apache5Client", apache5, "5.2.1", "5.6.5"));
        libraries.put("apache5Async", LabProgram.of("Apache5AsyncClient", apache5, "5.2.1", "5.6.5"));
        libraries.put("webClient", NettyServersIT.onReactorNetty("SpringWebClient"));
        return libraries;
    }

    static Set<String> clients() {
        return libraries().keySet();
    }

    @BeforeParameterizedClassInvocation
    static void sendAllRequests(LibraryAge age, @TempDir Path directory) throws Exception {
        ANSWERS.clear();
        SPANS.clear();
        try (Subject subject = Subject.start(age.jdk(), directory, List.of("-Xverify:all", Subject.spy(directory)))) {
            remote = "127.0.0.1:" + subject.run("HttpLab server RemoteServer ");
            for (Map.Entry<String, LabProgram> library : libraries().entrySet()) {
                assertThat(subject.run("HttpLab client " + library.getKey() + " "
                                + library.getValue().arguments(age, directory)))
                        .isEqualTo("null");
            }
            ask(subject, "read echo/warm");
            try (Console console = subject.console()) {
                console.call("instrument", "kinds", List.of("client"));
                console.trace("com.example.subject.http.Client$Direct#select");
                sendPlainRequests(subject);
                awaitSpans(console, 12);
                allEndedNanos = ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now());

                console.call("instrument", "kinds", List.of("client", "http"), "propagate", true);
                ask(subject, "read echo/propagated", "own echo/own");
                relayWithTraceState();
                awaitSpans(console, 15);
                assertThat(IntegrationFaultIT.faults(console)).isEmpty();
                console.call("agent.stop");
            }
            Console.patiently().until(() -> subject.run("Spy leftovers"), LeavingIT.NOTHING::equals);
        }
    }

    @EachClient
    void aRequestIsOneSpanAndGoesOutUnchanged(String client) {
        SpanNode span = span(client, "plain");

        assertThat(answer(client, "plain")).isEqualTo("200 null null");
        assertThat(span.status()).isEqualTo(Status.OK);
        assertThat(span.fields().metadata())
                .isEqualTo(Map.of(
                        "method", "GET", "url", "http://" + remote + "/" + client + "/echo/plain", "status", 200L));
    }

    @EachClient
    void theAddressHasNoSecrets(String client) {
        assertThat(span(client, "secret").field("url")).isEqualTo("http://" + remote + "/" + client + "/echo/secret");
    }

    @EachClient
    void a5xxFailsTheSpanAndA4xxDoesNot(String client) {
        SpanNode failed = span(client, "broken");

        assertThat(answer(client, "broken")).isEqualTo("500 sorry");
        assertThat(failed.status()).isEqualTo(Status.ERROR);
        assertThat(failed.fields().metadata())
                .containsAllEntriesOf(
                        Map.of("status", 500L, "kind", "HttpError", "reason", "HTTP 500", "stacktrace", List.of()));
        assertThat(span(client, "gone").status()).isEqualTo(Status.OK);
        assertThat(span(client, "gone").field("status")).isEqualTo(404L);
    }

    @EachClient
    void aRefusedConnectionFailsWithItsException(String client) {
        assertThat(answer(client, "refused")).isEqualTo("failed");
        assertThat(span(client, "refused").field("kind")).asString().endsWith("ConnectException");
    }

    @EachClient
    void aRedirectedPostIsTheRequestThatTheProgramMade(String client) {
        assertThat(span(client, "redirected").fields().metadata())
                .containsEntry("method", "POST")
                .containsEntry("status", 200L);
    }

    @EachClient
    void theBodyIsChargedToTheCall(String client) {
        assertThat(answer(client, "slow")).isEqualTo("200 abc");
        assertThat(span(client, "slow").durationNanos())
                .isGreaterThan(Duration.ofMillis(590).toNanos());
        assertThat(span(client, "slow").field("incomplete")).isNull();
    }

    @EachClient
    void anEmptyOrClosedBodyEndsTheSpanWithoutFailure(String client) {
        assertThat(answer(client, "closed")).isEqualTo("200 a");
        for (String name : List.of("closed", "nothing")) {
            assertThat(span(client, name).status()).isEqualTo(Status.OK);
            assertThat(span(client, name).field("incomplete")).isNull();
        }
    }

    @EachClient
    void aBodyThatBreaksOffFailsTheSpan(String client) {
        assertThat(answer(client, "short")).isEqualTo("failed");
        assertThat(span(client, "short").status()).isEqualTo(Status.ERROR);
    }

    @EachClient
    void aBodyThatIsLeftUnreadEndsAtTheLastActivity(String client) {
        SpanNode span = span(client, "unread");

        assertThat(span.status()).isEqualTo(Status.OK);
        if (READ_UNASKED.contains(client)) {
            assertThat(span.field("incomplete")).isNull();
            return;
        }
        assertThat(span.field("incomplete")).isEqualTo("body not read to its end");
        assertThat(allEndedNanos - span.endNanos())
                .as("the wait for a read is not part of the span")
                .isGreaterThan(Duration.ofMillis(1_900).toNanos());
    }

    @EachClient
    void anEventStreamIsMarked(String client) {
        assertThat(span(client, "stream").marks()).extracting(EventRecord::name).containsExactly("http.stream");
        assertThat(span(client, "stream").field("stream")).isEqualTo(true);
    }

    @EachClient
    void theSpanIsCurrentWhileTheLibrarySends(String client) {
        assertThat(Console.outline(span(client, "refused"))).contains("Direct.select");
    }

    @EachClient
    void propagateAddsTraceparentUnlessTheProgramHasSetIt(String client) {
        assertThat(answer(client, "propagated"))
                .endsWith(String.format(
                        "-%016x-01] null", span(client, "propagated").id()));
        assertThat(answer(client, "own")).isEqualTo("200 [mine] null");
    }

    @EachClient
    void propagatePassesOnTheTraceAndStateOfTheServedRequest(String client) {
        assertThat(answer(client, "relayed"))
                .isEqualTo(String.format(
                        "200 [00-%s-%016x-01] [a=1,b=2]",
                        TRACE, span(client, "relayed").id()));
    }

    private static void sendPlainRequests(Subject subject) throws Exception {
        int closedPort;
        try (ServerSocket own = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            closedPort = own.getLocalPort();
        }
        ask(
                subject,
                "read http://127.0.0.1:" + closedPort + "/NAME/echo/refused",
                "read echo/plain",
                "read http://bob:SECRET@" + remote + "/NAME/echo;a=SECRET/secret;jsessionid=SECRET?key=SECRET",
                "read 500/broken",
                "read 404/gone",
                "post moved/redirected",
                "read drip/slow",
                "close drip/closed",
                "read empty/nothing",
                "read cut/short",
                "leave drip/unread",
                "read events/stream");
    }

    /** A request is a use and an address, which may be relative to the client's part of the remote server. */
    private static void ask(Subject subject, String... requests) throws Exception {
        String line = List.of(requests).stream()
                .map(request -> request.replace(" ", request.contains("://") ? "=" : "=http://" + remote + "/NAME/"))
                .collect(Collectors.joining(" "));
        String[] answers = subject.run("HttpLab ask " + line).split("\t", -1);
        for (int i = 0; i < answers.length; i += 2) {
            ANSWERS.put(key(answers[i]), answers[i + 1]);
        }
    }

    private static void relayWithTraceState() throws Exception {
        HttpClient caller =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        for (String client : clients()) {
            String own = "http://" + remote + "/" + client;
            HttpRequest request = HttpRequest.newBuilder(URI.create(own + "/relay?" + own + "/echo/relayed"))
                    .header("traceparent", "00-" + TRACE + "-00000000000000ff-01")
                    .header("tracestate", "a=1")
                    .header("tracestate", "b=2")
                    .build();
            ANSWERS.put(
                    client + " relayed",
                    caller.send(request, BodyHandlers.ofString()).body());
        }
    }

    private static void awaitSpans(Console console, int forEachClient) throws Exception {
        while (SPANS.size() < forEachClient * clients().size()) {
            assertThat(IntegrationFaultIT.faults(console)).isEmpty();
            console.roots(1).forEach(HttpClientContractIT::collect);
        }
    }

    private static void collect(SpanNode span) {
        if (span.name().equals("http.client.request")) {
            SPANS.add(span);
        }
        span.children().forEach(HttpClientContractIT::collect);
    }

    private static String key(String address) {
        String[] segments = address.replaceAll("[;?][^/]*", "").split("/", -1);
        return segments[3] + " " + segments[segments.length - 1];
    }

    private static String answer(String client, String name) {
        return ANSWERS.get(client + " " + name);
    }

    private static SpanNode span(String client, String name) {
        List<SpanNode> found = SPANS.stream()
                .filter(span -> key((String) span.field("url")).equals(client + " " + name))
                .toList();
        assertThat(found).hasSize(1);
        return found.get(0);
    }
}
