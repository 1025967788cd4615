package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.subject.Handoffs;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Context follows work through the JDK, with pools whose workers were started before the attach. */
class HandoffIT {
    private static final String WAIT = "executor.wait";
    private static final int ROUNDS = 25;
    private static final int REQUESTS_IN_A_ROUND = 100;

    @TempDir
    Path directory;

    /** One program serves all the checks, because starting it and weaving the JDK take most of the time. */
    @ParameterizedTest
    @MethodSource("dev.telltale.internal.testing.Jdk#all")
    void workStaysInItsOwnRequestAndStoppingLeavesNothing(Jdk jdk) throws Exception {
        try (Subject subject = Subject.start(jdk, directory, List.of(Subject.spy(directory), "-Xverify:all"))) {
            subject.run("Handoffs load 2");
            try (Console console = subject.console()) {
                console.trace("Handoffs#request Handoffs#query", "args", true);

                subject.run("Handoffs sharedFuture");
                assertThat(trees(console, 2)).containsExactlyInAnyOrder("request1(query1 query1 request2)", "query0");

                subject.run("Handoffs sharedLambda");
                assertThat(trees(console, 5))
                        .containsExactlyInAnyOrder("request1", "request2", "query0", "query0", "request3(query0)");

                subject.run("Handoffs longLived");
                assertThat(trees(console, 5))
                        .containsExactlyInAnyOrder("request1", "query2", "query3", "query4", "query5");

                subject.run("Handoffs resubmitting");
                assertThat(trees(console, 2)).containsExactlyInAnyOrder("request1", "query2");

                subject.run("Handoffs queued");
                assertThat(console.roots(1).get(0).children())
                        .anyMatch(span -> span.name().equals(WAIT) && span.durationNanos() >= 50_000_000);

                everyQueryIsInItsOwnRequest(subject, console);

                assertThat(IntegrationFaultIT.faults(console)).isEmpty();
                subject.run("Handoffs block");
                console.call("agent.stop");
            }
            // The task that is still running must not hold the agent either.
            Console.patiently().until(() -> subject.run("Spy leftovers"), LeavingIT.NOTHING::equals);
            assertThat(subject.run("Handoffs release")).isEqualTo("null");
        }
    }

    /** 50,000 queries on each JDK. The rounds are small, so that no buffer overflows. */
    private static void everyQueryIsInItsOwnRequest(Subject subject, Console console) throws Exception {
        List<SpanNode> requests = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            assertThat(subject.run("Handoffs load " + REQUESTS_IN_A_ROUND / 4)).isEqualTo("null");
            requests.addAll(console.roots(0));
        }
        requests.addAll(console.roots(ROUNDS * REQUESTS_IN_A_ROUND - requests.size()));
        assertThat(requests).hasSize(ROUNDS * REQUESTS_IN_A_ROUND);
        for (SpanNode request : requests) {
            String query = tree(request).replaceFirst("request(\\d+).*", "query$1");
            assertThat(children(request)).hasSize(Handoffs.WAYS).containsOnly(query);
        }
    }

    private static List<String> trees(Console console, int count) {
        return console.roots(count).stream().map(HandoffIT::tree).toList();
    }

    /** Such as {@code request1(query1)}. */
    private static String tree(SpanNode span) {
        String number = String.valueOf(span.fields().get("args")).replaceFirst("(?s)\\D*(\\d+).*", "$1");
        String name = span.name().substring(span.name().lastIndexOf('.') + 1) + number;
        List<String> children = children(span);
        return children.isEmpty() ? name : name + "(" + String.join(" ", children) + ")";
    }

    /** Sorted, and without the waits, which depend on the machine's load. */
    private static List<String> children(SpanNode span) {
        return span.children().stream()
                .filter(child -> !child.name().equals(WAIT))
                .map(HandoffIT::tree)
                .sorted()
                .toList();
    }
}
