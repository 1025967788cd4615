package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.LiveTarget;
import dev.telltale.internal.client.findings.Diagnosis;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.SelfTime;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.filter.Filter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Methods that return a {@code Mono} or {@code Flux}, and the work that they cause. All tests share one console. */
@ParameterizedClass
@EnumSource(LibraryAge.class)
class ReactorIT {
    private static final long PAUSE_NANOS = Duration.ofMillis(200).toNanos();

    /** Each makes ten queries. A larger number makes a stress test. */
    private static final int CROWD = Integer.getInteger("reactor.crowd", 200);

    private static Subject subject;
    private static Console console;
    private static String untracedBehaviour;

    @Parameter
    LibraryAge age;

    @BeforeParameterizedClassInvocation
    static void start(LibraryAge age, @TempDir Path directory) throws Exception {
        subject = R2dbcIT.open(age, directory);
        untracedBehaviour = subject.run("Reactive behaviour");
        subject.run("Reactive crowd 2");
        console = subject.console();
        console.call("instrument", "kinds", List.of("jdbc", "async"));
        console.trace("com.example.subject.Reactive$Service", "args", true);
    }

    @AfterParameterizedClassInvocation
    static void workInFlightOutlivesTheAgent() throws Exception {
        try (Subject program = subject) {
            try (Console last = console) {
                program.run("Reactive leaveWork");
                last.call("agent.stop");
            }
            Console.patiently().until(() -> program.run("Spy leftovers"), LeavingIT.NOTHING::equals);
            assertThat(program.run("Reactive finishWork")).isEqualTo("done 1");
        }
    }

    @AfterEach
    void nothingWasSwitchedOffByAFault() throws Exception {
        assertThat(IntegrationFaultIT.faults(console)).isEmpty();
        assertThat(console.call("agent.status").text("fault")).isEmpty();
    }

    @Test
    void aMonoIsTimedToItsValueAndWhatFollowsItIsItsCallersWork() throws Exception {
        SpanNode request = run("slow", "late1", "request(slow step)");

        SpanNode slow = request.children().get(0);
        assertThat(slow.durationNanos()).isGreaterThan(PAUSE_NANOS);
        assertThat(SelfTime.of(List.of(slow)).asyncShare()).isPositive();
    }

    @Test
    void workOnSchedulersStaysInsideItsMethod() throws Exception {
        run("hops", "1", "request(hop(step) hop(step) hop(step))");
    }

    @Test
    void theWaitForASubscriberIsLeftOut() throws Exception {
        List<SpanNode> calls = run("later", "1", "request(slow hop(step))").children();

        assertThat(calls.get(1).startNanos() - calls.get(0).startNanos()).isGreaterThan(PAUSE_NANOS / 2);
        assertThat(calls.get(1).endNanos()).isGreaterThan(calls.get(0).endNanos());
    }

    @Test
    void anErrorFailsTheMethodAndNotItsCallerThatRecovers() throws Exception {
        SpanNode request = run("failing", "0", "request(failing)");

        assertThat(request.status()).isEqualTo(SpanNode.Status.OK);
        assertThat(request.children().get(0).field("reason")).isEqualTo("broken");
    }

    @Test
    void aPublisherThatIsNeverSubscribedToIsOnlyItsCall() throws Exception {
        SpanNode unused = run("unused", "1", "request(failing)").children().get(0);

        assertThat(unused.status()).isEqualTo(SpanNode.Status.OK);
        assertThat(unused.field("subscribed")).isEqualTo(false);
    }

    @Test
    void eachRetryIsASpanWithItsNumberAndOutcome() throws Exception {
        assertThat(run("retry", "2", "request(flaky flaky flaky)").children())
                .extracting(attempt -> attempt.field("subscription") + " " + attempt.status())
                .containsExactly("null ERROR", "2 ERROR", "3 OK");
    }

    @Test
    void aCancellationEndsTheSpanWithoutFailure() throws Exception {
        SpanNode cancelled =
                run("timeout", "gave up", "request(same)").children().get(0);

        assertThat(cancelled.status()).isEqualTo(SpanNode.Status.OK);
        assertThat(cancelled.field("cancelled")).isEqualTo(true);
    }

    @Test
    void aFusedFluxIsTimedWhileItIsPolled() throws Exception {
        SpanNode numbers = run("fused", "[1, 2, 3]", "request(numbers(step step step))")
                .children()
                .get(0);

        assertThat(numbers.status()).isEqualTo(SpanNode.Status.OK);
        assertThat(numbers.fields().metadata()).containsOnlyKeys("args");
    }

    @Test
    void aPublisherOfAnotherTypeIsSaidToBeUntimed() throws Exception {
        assertThat(run("connectable", "3", "request(shared)").children().get(0).field("incomplete"))
                .isEqualTo("its publisher is not timed");
    }

    @Test
    void theProgramSeesTheSameTypesRequestsAndErrors() throws Exception {
        assertThat(subject.run("Reactive run behaviour")).isEqualTo(untracedBehaviour);
        console.roots(1);
    }

    @Test
    void aSinkOrCacheDoesNotGiveOneRequestsWorkToAnother() throws Exception {
        assertThat(subject.run("Reactive shared")).isEqualTo("2");

        assertThat(console.roots(3))
                .extracting(ReactorIT::outline)
                .containsExactly("request(step)", "request(step)", "request");
    }

    @Test
    void requestsThatShareAPoolKeepTheirOwnQueries() throws Exception {
        assertThat(subject.run("Reactive crowd " + CROWD)).isEqualTo(String.valueOf(CROWD * 10));

        List<SpanNode> requests = console.roots(CROWD);
        assertThat(requests).hasSize(CROWD).allSatisfy(request -> {
            Object number = ((Map<?, ?>) request.field("args")).get("number");
            assertThat(named(request, "jdbc.connect")).hasSize(10);
            assertThat(named(request, "jdbc.query").map(query -> query.field("sql")))
                    .hasSize(10)
                    .containsOnly("select " + number);
        });
    }

    @Test
    void doctorTellsABlockedSchedulerFromOneThatMayBlockAndFromAWait() throws Exception {
        awaitDiagnosis(
                "repeat timer",
                diagnosis -> diagnosis.breakdowns().stream()
                        .anyMatch(breakdown -> breakdown.parts().get(0) instanceof TimeBreakdown.AsyncWait wait
                                && wait.span().endsWith("Service.slow")));
        assertThat(awaitFinding("repeat elastic", FindingRule.SLEEP))
                .extracting(Finding::rule)
                .containsExactly(FindingRule.SLEEP);
        assertThat(awaitFinding("repeat parallel", FindingRule.BLOCKED_EVENT_LOOP))
                .extracting(finding -> finding.rule().id() + " " + finding.subject())
                .containsExactly("blocked-event-loop com.example.subject.Reactive.sleep");
    }

    @Test
    void aRepeatedQueryIsPlacedAtTheLineThatAssembledIt() throws Exception {
        awaitDiagnosis(
                "crowd 2",
                diagnosis -> diagnosis.findings().stream()
                        .anyMatch(finding -> finding.rule() == FindingRule.REPEATED_CHILD
                                && String.valueOf(finding.at()).startsWith("com.example.subject.Reactive.query(")));
    }

    /** Returns the findings about the code that sleeps. */
    private static List<Finding> awaitFinding(String work, FindingRule rule) throws Exception {
        return awaitDiagnosis(work, diagnosis -> diagnosis.findings().stream().anyMatch(each -> each.rule() == rule))
                .findings()
                .stream()
                .filter(finding -> finding.subject().endsWith(".sleep"))
                .toList();
    }

    /** Repeats the work under a console that samples, until the diagnosis is as wanted. */
    private static Diagnosis awaitDiagnosis(String work, Predicate<Diagnosis> wanted) throws Exception {
        Model model = new Model();
        Feed feed = ((LiveTarget) subject.target()).sample(model);
        try {
            return Console.patiently()
                    .until(
                            () -> {
                                subject.run("Reactive " + work);
                                console.roots(1);
                                return new Doctor(model).diagnose(Filter.ALL);
                            },
                            wanted);
        } finally {
            feed.close();
            console.roots(0);
        }
    }

    private static SpanNode run(String name, String result, String outline) throws Exception {
        assertThat(subject.run("Reactive run " + name)).isEqualTo(result);
        List<SpanNode> roots = console.roots(1);
        assertThat(roots).extracting(ReactorIT::outline).containsExactly(outline);
        return roots.get(0);
    }

    private static Stream<SpanNode> named(SpanNode parent, String name) {
        return parent.children().stream().filter(child -> child.name().equals(name));
    }

    /** On a busy machine, a task may also wait in a queue for long enough to get a span. */
    private static String outline(SpanNode span) {
        return Console.outline(span)
                .replace("Reactive$Service.", "")
                .replaceAll("\\(executor\\.wait( executor\\.wait)*\\)", "")
                .replaceAll("executor\\.wait | executor\\.wait", "");
    }
}
