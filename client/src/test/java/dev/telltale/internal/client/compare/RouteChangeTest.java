package dev.telltale.internal.client.compare;

import static dev.telltale.internal.client.recording.Script.MS;
import static dev.telltale.internal.client.recording.Script.SECOND;
import static dev.telltale.internal.client.recording.Script.stack;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.recording.Script;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.sample.Activity;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RouteChangeTest {
    private static final String SERVER = "http.server.request";
    private static final String LINES = "select * from lines where id = ?";

    @Test
    void aFixShowsItsTimeQueriesStatementAndTheFindingThatHasGone() throws Exception {
        RunComparison comparison = new RunComparison(orders(8, 412, 25, "lines:47"), orders(8, 38, 2, "lines:47"));

        RouteChange route = comparison.routeChanges().get(0);
        assertThat(route.text()).isEqualTo("412ms to 38.0ms, 25 queries to 2");
        assertThat(route.callChanges()).containsExactly(new RouteChange.CallChange(LINES, 25, 2));
        assertThat(comparison.statementChanges())
                .singleElement()
                .matches(change ->
                        change.before().perRequest() == 25 && change.after().perRequest() == 2);
        assertThat(findings(comparison)).contains("GONE repeated-child").noneMatch(text -> text.startsWith("NEW"));

        RunComparison undone = new RunComparison(orders(8, 38, 2, "lines:47"), orders(8, 412, 25, "lines:47"));
        assertThat(findings(undone)).contains("NEW repeated-child");
        assertThat(undone.routeChanges().get(0).isWorseBy(0.2)).isTrue();
    }

    @Test
    void tooFewRequestsAreNoChangeAndLeaveTheFindingUnjudged() throws Exception {
        RunComparison comparison = new RunComparison(orders(8, 412, 25, "lines:47"), orders(2, 38, 2, "lines:47"));

        assertThat(comparison.routeChanges().get(0).isChanged()).isFalse();
        assertThat(comparison.routeChanges().get(0).text())
                .startsWith("too few requests")
                .contains("2 now");
        assertThat(findings(comparison))
                .contains("UNKNOWN repeated-child")
                .allMatch(text -> text.startsWith("UNKNOWN"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"lambda$lines$0:52", "lambda$lines$3:47", "renamed:9"})
    void aFindingWhoseLineHasMovedIsTheSame(String place) throws Exception {
        RunComparison comparison = new RunComparison(orders(8, 60, 25, "lambda$lines$0:47"), orders(8, 60, 25, place));

        assertThat(findings(comparison)).containsExactly("REMAINS repeated-child");
    }

    @ParameterizedTest
    @CsvSource({
        "2500, 2, 10, 14, COLD",
        "10, 40, 2500, 4, COLD",
        "2500, 2, 2500, 14, SLOWER",
        "2500, 2, 10, 400, SLOWER",
        "10, 400, 2500, 4, FASTER",
        "10, 9, 10, 6, SAME",
        "10, 400, 10, 380, SAME"
    })
    void aWarmUpIsNotTakenForAChange(int before, int wasMillis, int after, int nowMillis, RouteChange.Timing timing)
            throws Exception {
        RouteFigures first =
                orders(before, wasMillis, 0, "").routes().values().iterator().next();
        RouteFigures second =
                orders(after, nowMillis, 0, "").routes().values().iterator().next();

        assertThat(new RouteChange(Workload.OTHER, first, inAnotherJvm(second)).timing())
                .isEqualTo(timing);
    }

    @Test
    void aRouteThatNowFailsQuicklyIsNotFasterAndKeepsItsFinding() throws Exception {
        Script broken = new Script("shop");
        for (int i = 0; i < 20; i++) {
            broken.fail(SERVER, broken.open(SERVER, 0, i * SECOND, "route", "GET /orders"), i * SECOND, MS);
        }
        RunComparison comparison = new RunComparison(orders(20, 412, 25, "lines:47"), RunSummary.of(broken.live()));

        assertThat(comparison.routeChanges().get(0).text()).contains("failures 0% to 100%; time not compared");
        assertThat(findings(comparison)).contains("UNKNOWN repeated-child", "NEW error-rate");
    }

    @Test
    void aLockIsNotGoneBecauseTheRequestsNoLongerOverlap() throws Exception {
        RunComparison comparison = new RunComparison(locked(4), locked(1));

        assertThat(comparison.routeChanges().get(0).timing()).isEqualTo(RouteChange.Timing.OTHER_LOAD);
        assertThat(findings(comparison)).contains("UNKNOWN lock-contention");
    }

    @Test
    void aRunWithNoTrafficDoesNotReplaceTheBaseline() throws Exception {
        RunSummary baseline = orders(1, 38, 2, "lines:47").over(orders(8, 412, 25, "lines:47"));

        assertThat(findings(new RunComparison(baseline, orders(8, 38, 2, "lines:47"))))
                .contains("GONE repeated-child");
    }

    private static RunSummary orders(int requests, int millis, int queries, String place) throws ProtocolException {
        Script script = new Script("shop");
        for (int i = 0; i < requests; i++) {
            long start = i * MS * (millis + 1);
            long request = script.span(SERVER, 0, start, millis * MS, "route", "GET /orders");
            for (int j = 0; j < queries; j++) {
                long query = script.span("jdbc.query", request, start + j * MS, MS, "sql", LINES);
                script.callSite(query, start + j * MS, stack("com.acme.Orders." + place));
            }
        }
        return RunSummary.of(script.live());
    }

    /** Each request holds a lock for 50 ms, and so many arrive together. */
    private static RunSummary locked(int together) throws ProtocolException {
        Script script = new Script("shop");
        for (int round = 0; round < 10; round++) {
            for (int i = 0; i < together; i++) {
                long request =
                        script.onThread(i + 1).span(SERVER, 0, round * SECOND, (i + 1) * MS * 50, "route", "GET /pay");
                script.sample(request, round * SECOND, i * 50L * MS, Activity.LOCK, stack("com.acme.Till.pay:9"));
            }
        }
        script.sampledUntil(10 * SECOND);
        return RunSummary.of(script.live());
    }

    private static RouteFigures inAnotherJvm(RouteFigures of) {
        return new RouteFigures(
                of.count(),
                of.errors(),
                of.p50Nanos(),
                of.p99Nanos(),
                of.lowNanos(),
                of.highNanos(),
                of.queries(),
                of.calls(),
                of.runningShare(),
                of.mostAtOnce(),
                "another");
    }

    private static List<String> findings(RunComparison comparison) {
        return comparison.findingChanges().stream()
                .map(change -> change.state() + " " + change.finding().rule().id())
                .toList();
    }
}
