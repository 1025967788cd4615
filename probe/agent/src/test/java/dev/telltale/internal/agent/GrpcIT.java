package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.SpanNode.Status;
import java.io.File;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Both sides of gRPC, on each transport. Servers and channels are made before the attach, and all calls are made once. */
@ParameterizedClass
@EnumSource(LibraryAge.class)
class GrpcIT {
    private static final String SERVER = "grpc.server.call";
    private static final String CLIENT = "grpc.client.call";
    private static final String[] LIBRARIES = Stream.of("netty", "netty-shaded", "inprocess", "stub")
            .map(name -> "io.grpc:grpc-" + name + ":1.59.0:1.85.1")
            .toArray(String[]::new);

    /** By request. */
    private static final Map<String, String> ANSWERS = new HashMap<>();

    /** When each request was begun. They are made one after another, so a span belongs to the last one before it. */
    private static final NavigableMap<Long, String> BEGUN = new TreeMap<>();

    private static final List<SpanNode> SPANS = new ArrayList<>();
    private static List<Finding> findingsWithOpenStreams;

    @Parameter
    LibraryAge age;

    @Retention(RetentionPolicy.RUNTIME)
    @ParameterizedTest
    @MethodSource("transports")
    @interface EachTransport {}

    static List<String> transports() {
        return List.of("netty", "shaded", "inProcess");
    }

    @BeforeParameterizedClassInvocation
    static void makeAllCalls(LibraryAge age, @TempDir Path directory) throws Exception {
        ANSWERS.clear();
        BEGUN.clear();
        SPANS.clear();
        try (Subject subject = Subject.start(age.jdk(), directory, List.of(Subject.spy(directory)))) {
            String libraries = String.join(File.pathSeparator, age.classPath(LIBRARIES));
            assertThat(subject.run("HttpLab client shop GrpcShop " + libraries)).isEqualTo("null");
            // The other channels make their first call, which waits for the address to be resolved, after the attach.
            subject.run("HttpLab ask netty,Add,warm");
            try (Console console = subject.console()) {
                console.call("instrument", "kinds", List.of("http", "client"));
                console.trace("com.example.subject.http.GrpcShop#order com.example.subject.http.Routes#work");
                callEach(subject, "Add,plain", "Add,NOT_FOUND", "Add,INTERNAL", "Add,throw", "Other,x", "List,x");
                call(subject, "absent,Add,plain");
                callEach(subject, "Chat,hello");
                Console.patiently()
                        .until(() -> openStreams(console) == 2L * transports().size());
                findingsWithOpenStreams = new Doctor(console.model).examine();
                callEach(subject, "Chat,bye");
                console.call("instrument", "kinds", List.of("http", "client"), "propagate", true);
                callEach(subject, "Add,propagated", "Add,own", "Add,slow");
                // A trace is finished a moment after its last span, so the last calls must be waited for.
                console.roots(1).forEach(GrpcIT::collect);
                Console.patiently().until(() -> {
                    console.roots(0).forEach(GrpcIT::collect);
                    return transports().stream()
                                    .noneMatch(transport -> spans(CLIENT, transport + ",Add,slow")
                                            .isEmpty())
                            && console.model.runningTraces(50).isEmpty();
                });
                console.roots(0).forEach(GrpcIT::collect);
                callEach(subject, "Chat,inFlight");
                assertThat(IntegrationFaultIT.faults(console)).isEmpty();
                console.call("agent.stop");
            }
            Console.patiently().until(() -> subject.run("Spy leftovers"), LeavingIT.NOTHING::equals);
            assertThat(subject.run("HttpLab ask netty,Chat,bye")).endsWith("closed");
        }
    }

    @EachTransport
    void aCallIsOneSpanOnEachSideAndGoesOutUnchanged(String transport) {
        SpanNode client = span(CLIENT, transport + ",Add,plain");
        SpanNode server = span(SERVER, transport + ",Add,plain");

        assertThat(ANSWERS.get(transport + ",Add,plain")).isEqualTo("null");
        assertThat(Console.outline(client.parent())).isEqualTo("http.GrpcShop.order(grpc.client.call)");
        assertThat(client.fields().metadata())
                .containsOnlyKeys("rpc", "authority", "code")
                .containsAllEntriesOf(Map.of("rpc", transport + "/Add", "code", "OK"));
        assertThat(server.fields().metadata()).isEqualTo(Map.of("route", transport + "/Add", "code", "OK"));
        assertThat(server.parentId()).isZero();
    }

    @EachTransport
    void theHandlersWorkIsInsideTheSpanAlsoAfterItHasAnswered(String transport) {
        SpanNode server = span(SERVER, transport + ",Add,plain");

        assertThat(Console.outline(server)).isEqualTo("grpc.server.call(http.Routes.work)");
        assertThat(server.children().get(0).endNanos()).isLessThanOrEqualTo(server.endNanos());
    }

    @EachTransport
    void onlyACodeThatMatchesA5xxFailsTheSpan(String transport) {
        for (String side : List.of(CLIENT, SERVER)) {
            assertThat(span(side, transport + ",Add,NOT_FOUND").status()).isEqualTo(Status.OK);
            assertThat(span(side, transport + ",Add,NOT_FOUND").field("code")).isEqualTo("NOT_FOUND");
            assertThat(span(side, transport + ",Add,INTERNAL").fields().metadata())
                    .containsAllEntriesOf(Map.of("code", "INTERNAL", "kind", "GrpcError", "reason", "INTERNAL: sorry"));
            assertThat(span(side, transport + ",Other,x").field("code")).isEqualTo("UNIMPLEMENTED");
            assertThat(span(side, transport + ",Other,x").status()).isEqualTo(Status.ERROR);
        }
    }

    @EachTransport
    void theHandlersExceptionIsTheCause(String transport) {
        assertThat(span(SERVER, transport + ",Add,throw").fields().metadata())
                .containsAllEntriesOf(Map.of("code", "UNKNOWN", "kind", "java.lang.IllegalStateException"));
    }

    @EachTransport
    void aMissedDeadlineFailsTheClientsSpan(String transport) {
        assertThat(span(CLIENT, transport + ",Add,slow").status()).isEqualTo(Status.ERROR);
        assertThat(span(CLIENT, transport + ",Add,slow").field("code")).isEqualTo(ANSWERS.get(transport + ",Add,slow"));
    }

    @Test
    void aServerThatIsNotThereFailsTheCall() {
        assertThat(span(CLIENT, "absent,Add,plain").field("code")).isEqualTo("UNAVAILABLE");
        assertThat(span(CLIENT, "absent,Add,plain").status()).isEqualTo(Status.ERROR);
    }

    @EachTransport
    void aStreamOfAnswersIsTimedToItsEnd(String transport) {
        assertThat(ANSWERS.get(transport + ",List,x")).isEqualTo("[a, b]");
        for (String side : List.of(CLIENT, SERVER)) {
            assertThat(span(side, transport + ",List,x").durationNanos())
                    .isGreaterThan(Duration.ofMillis(190).toNanos());
        }
    }

    @EachTransport
    void aLongStreamIsMarkedAndIsNoFinding(String transport) {
        assertThat(span(CLIENT, transport + ",Chat,hello").field("stream")).isEqualTo(true);
        assertThat(span(SERVER, transport + ",Chat,hello").field("stream")).isEqualTo(true);
        assertThat(Console.outline(span(SERVER, transport + ",Chat,hello")))
                .isEqualTo("grpc.server.call(http.Routes.work)");
        assertThat(findingsWithOpenStreams)
                .noneMatch(finding -> finding.message().contains("Chat"));
    }

    @EachTransport
    void propagateJoinsTheTwoSidesUnlessTheProgramHasSetTheHeader(String transport) {
        SpanNode client = span(CLIENT, transport + ",Add,propagated");

        assertThat(ANSWERS.get(transport + ",Add,propagated")).endsWith(String.format("-%016x-01", client.id()));
        assertThat(span(SERVER, transport + ",Add,propagated").parentId()).isEqualTo(client.id());
        assertThat(span(SERVER, transport + ",Add,own").parentId()).isEqualTo(0xff);
    }

    private static long openStreams(Console console) {
        return console.model.runningTraces(50).stream()
                .flatMap(trace -> trace.spans().stream())
                .filter(span ->
                        span.marks().stream().anyMatch(mark -> mark.name().equals("grpc.stream")))
                .count();
    }

    private static void callEach(Subject subject, String... requests) throws Exception {
        for (String request : requests) {
            for (String transport : transports()) {
                call(subject, transport + "," + request);
            }
        }
    }

    private static void call(Subject subject, String request) throws Exception {
        BEGUN.put(ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now()), request);
        ANSWERS.put(request, subject.run("HttpLab ask " + request).split("\t", -1)[1]);
    }

    private static void collect(SpanNode span) {
        SPANS.add(span);
        span.children().forEach(GrpcIT::collect);
    }

    private static SpanNode span(String name, String request) {
        List<SpanNode> found = spans(name, request);
        assertThat(found).hasSize(1);
        return found.get(0);
    }

    private static List<SpanNode> spans(String name, String request) {
        return SPANS.stream()
                .filter(span -> span.name().equals(name)
                        && BEGUN.floorEntry(span.startNanos()).getValue().equals(request))
                .toList();
    }
}
