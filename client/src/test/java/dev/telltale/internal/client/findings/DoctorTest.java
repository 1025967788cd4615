package dev.telltale.internal.client.findings;

import static dev.telltale.internal.client.recording.Script.MS;
import static dev.telltale.internal.client.recording.Script.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.client.recording.Script;
import dev.telltale.internal.protocol.ProtocolException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DoctorTest {
    private final Script script = new Script("shop");

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aHealthyProgramGetsNone(int seed) throws Exception {
        Random random = new Random(seed);
        long main = script.open("main", 0, 0);
        for (int i = 0; i < 2_000; i++) {
            long time = i * 10L * MS;
            long took = (long) (5 * MS * Math.exp(random.nextGaussian() * 0.6));
            long request =
                    i % 500 == 7 ? script.failed("request", 0, time, took) : script.span("request", 0, time, took);
            for (int query = 0; query < (i % 100 == 0 ? 12 : 2); query++) {
                script.span("query", request, time + query, 1, "sql", "select * from t" + query);
            }
            script.event("progress", main, time);
        }
        script.state(
                "handlers",
                List.of(handler("quick", "attached", 9_000_000, SECOND), handler("cold", "attached", 6, 80 * MS)));

        assertThat(examine()).isEmpty();
    }

    @Test
    void theSameSqlWithOtherValuesIsARepeatedChild() throws Exception {
        long parent = script.span("orders", 0, 0, 40 * MS);
        script.span("query", parent, 0, MS, "sql", "select id from orders");
        for (int i = 1; i <= 15; i++) {
            script.span(
                    "query",
                    parent,
                    i * 2L * MS,
                    2 * MS,
                    "sql",
                    "select * from t2\n where a = " + i + " and b in ('o''" + i + "', 2)");
        }

        Finding finding = only(FindingRule.REPEATED_CHILD, "query");

        assertThat(finding.message())
                .isEqualTo(
                        "Called 15 times in one orders, for 30.0ms of its 40.0ms: \"select * from t2 where a = ? and b in (?)\".");
        assertThat(((Finding.InTrace) finding.lead()).span().id()).isEqualTo(parent);
    }

    @Test
    void aRepeatedMethodIsShownWithTheQueryThatItWraps() throws Exception {
        long parent = script.span("orders", 0, 0, 40 * MS);
        for (int i = 0; i < 10; i++) {
            script.span("query", script.span("Lines.find", parent, i * MS, MS), i * MS, MS, "sql", "select 1");
        }

        assertThat(only(FindingRule.REPEATED_CHILD, "Lines.find").message()).contains("\"select ?\"");
    }

    @Test
    void workFannedOutToThreadsIsNoRepeatedChild() throws Exception {
        long parent = script.span("search", 0, 0, 40 * MS);
        for (int i = 0; i < 16; i++) {
            script.onThread(2 + i).span("shard", parent, i, 30 * MS);
        }

        assertThat(examine()).isEmpty();
    }

    @Test
    void aSlowTailIsReportedAtItsInnermostSpan() throws Exception {
        for (int i = 0; i < 200; i++) {
            long took = i % 25 == 24 ? 300 * MS + i : 4 * MS;
            script.span("charge", script.span("checkout", 0, i * 20L * MS, took + MS), i * 20L * MS, took);
        }

        Finding finding = only(FindingRule.SLOW_TAIL, "charge");

        assertThat(finding.message()).startsWith("8 of 200 calls took over 50.3ms, while the median is 4.0");
        assertThat(((Finding.InTrace) finding.lead()).span().durationNanos()).isEqualTo(300 * MS + 199);
    }

    @Test
    void warmUpIsNoSlowTail() throws Exception {
        inTurn("sequential", 300, i -> i < 6 ? 400 * MS : MS / 100);
        inTurn("fading", 600, i -> i < 30 && i % 4 == 0 ? 90 * MS : 5 * MS);

        assertThat(examine()).isEmpty();
    }

    @Test
    void aTailIsFoundAfterAWarmUpThatWasSlowerStill() throws Exception {
        inTurn("call", 400, i -> i < 12 ? 900 * MS : i % 20 == 0 ? 200 * MS : 5 * MS);

        assertThat(((Finding.InTrace) only(FindingRule.SLOW_TAIL, "call").lead())
                        .span()
                        .durationNanos())
                .isEqualTo(200 * MS);
    }

    @Test
    void onePauseOfEveryThreadIsNoSlowTail() throws Exception {
        inTurn("call", 400, i -> 10 * MS);
        for (int thread = 0; thread < 16; thread++) {
            script.span("call", 0, 3 * SECOND + thread * MS, 400 * MS);
        }

        assertThat(examine()).isEmpty();
    }

    @Test
    void stallsThatTakeLittleOfTheTimeAreNoSlowTail() throws Exception {
        inTurn("call", 2_000, i -> i % 130 == 0 ? 80 * MS : 4 * MS);

        assertThat(examine()).isEmpty();
    }

    @Test
    void aRouteThatIsAlwaysSlowIsNoTailOfTheOthers() throws Exception {
        for (int i = 0; i < 200; i++) {
            script.span(
                    "http",
                    0,
                    i * 20L * MS,
                    i % 20 == 0 ? 300 * MS : MS,
                    "path",
                    (i % 20 == 0 ? "/report/" : "/item/") + i);
        }

        assertThat(examine()).isEmpty();
    }

    @Test
    void errorsAreReportedWhereTheyBegin() throws Exception {
        for (int i = 0; i < 40; i++) {
            if (i % 10 == 0) {
                script.failed("send", script.failed("request", 0, i * 5L * MS, 2 * MS), i * 5L * MS, MS);
            } else {
                script.span("send", script.span("request", 0, i * 5L * MS, 2 * MS), i * 5L * MS, MS);
            }
        }

        assertThat(only(FindingRule.ERROR_RATE, "send").message())
                .isEqualTo("4 of 40 calls failed (10%), the latest with \"java.io.IOException: No route\".");
    }

    @ParameterizedTest
    @CsvSource({
        "http.server.request, HttpError, sets the status",
        "http.server.request, AsyncTimeout, before its timeout",
        "http.client.request, HttpError, other service",
        "job, Rejected, Read the reason"
    })
    void aFailureWithoutAStackTraceGetsAdviceThatNeedsNone(String name, String kind, String advice) throws Exception {
        for (int i = 0; i < 5; i++) {
            script.failed(name, 0, i * 5L * MS, MS, kind, List.of());
        }

        assertThat(only(FindingRule.ERROR_RATE, name).advice()).contains(advice).doesNotContain("stack trace");
    }

    @ParameterizedTest
    @ValueSource(ints = {404, 200})
    void anExceptionThatEndsAsA4xxIsNoError(int status) throws Exception {
        for (int i = 0; i < 20; i++) {
            long request = script.span("http.server.request", 0, i * 5L * MS, 2 * MS, "status", status);
            script.failed("find", script.failed("show", request, i * 5L * MS, MS), i * 5L * MS, MS);
        }

        assertThat(examine()).extracting(Finding::subject).isEqualTo(status == 404 ? List.of() : List.of("find"));
    }

    @Test
    void realFailuresAreFoundAmongThoseThatEndAsA4xx() throws Exception {
        for (int i = 0; i < 20; i++) {
            long request = i % 2 == 0
                    ? script.failed("http.server.request", 0, i * 5L * MS, 2 * MS)
                    : script.span("http.server.request", 0, i * 5L * MS, 2 * MS, "status", 404);
            script.failed("find", request, i * 5L * MS, MS);
        }

        Finding finding = only(FindingRule.ERROR_RATE, "find");

        assertThat(finding.message()).endsWith("That count includes failures that ended as a 4xx response.");
        assertThat(((Finding.InTrace) finding.lead()).span().parent().fields().get("status"))
                .isNull();
    }

    @Test
    void theInnermostSpanThatStaysOpenIsReported() throws Exception {
        script.span("lock", script.span("request", 0, 0, 2 * MS), 0, MS);
        long stuck = script.open("lock", script.open("request", 0, SECOND), SECOND);
        assertThat(new Doctor(script.until(4 * SECOND).live()).examine()).isEmpty();
        script.until(7 * SECOND);

        Finding finding = only(FindingRule.OPEN_SPAN, "lock");

        assertThat(finding.message()).startsWith("Still open after 6.50s");
        assertThat(((Finding.InTrace) finding.lead()).span().id()).isEqualTo(stuck);
    }

    @Test
    void failedAndSlowHandlersLeadToTheHandler() throws Exception {
        script.state(
                "handlers",
                List.of(
                        handler("mail", "attached", 100, 500 * MS),
                        handler("audit", "failed", 1, 0),
                        handler("gone", "detached", 100, SECOND)));

        assertThat(examine())
                .extracting(Finding::rule, Finding::lead, Finding::message)
                .containsExactly(
                        tuple(
                                FindingRule.FAILED_HANDLER,
                                new Finding.AtHandler("audit"),
                                "It threw \"Boom\" on order, and has been detached since."),
                        tuple(
                                FindingRule.SLOW_HANDLER,
                                new Finding.AtHandler("mail"),
                                "It takes 5.00ms an event: 500ms in 100 calls."));
    }

    @Test
    void mistakesInDeclarationsLeadToTheName() throws Exception {
        script.name("cache.hti").put("declared", false);
        script.name("never.seen").put("declared", false);
        script.name("cache.hit").put("measurements", List.of(Map.of("key", "bytes"), Map.of("key", "age")));
        script.event("cache.hti", 0, MS);
        script.event("cache.hit", 0, MS, "age", 3);
        script.state(
                "unwoven",
                List.of(Map.of("class", "a.Cart", "method", "total"), Map.of("class", "a.Cart", "method", "add")));

        assertThat(examine())
                .extracting(Finding::rule, Finding::subject, Finding::message)
                .containsExactly(
                        tuple(
                                FindingRule.UNWOVEN,
                                "a.Cart",
                                "The annotations on add, total do nothing, because the class was never woven."),
                        tuple(
                                FindingRule.MISSING_MEASUREMENT,
                                "cache.hit",
                                "It came without bytes, which it declares."),
                        tuple(FindingRule.UNDECLARED_EVENT, "cache.hti", "Emitted once, and never declared."));
    }

    @Test
    void namesMadeFromDataAreOneFindingForEachPattern() throws Exception {
        for (int i = 0; i < 300; i++) {
            for (String name :
                    List.of("order." + i + ".paid", "login." + (char) ('a' + i / 26) + (char) ('a' + i % 26))) {
                script.name(name).put("declared", false);
                script.event(name, 0, MS);
            }
            script.name("com.acme.Step" + i + ".run");
        }

        assertThat(examine())
                .extracting(Finding::rule, Finding::subject)
                .containsExactly(
                        tuple(FindingRule.NAME_EXPLOSION, "order.*.paid"),
                        tuple(FindingRule.NAME_EXPLOSION, "login.*"));
    }

    @Test
    void dropsNameTheEventThatLostTheMost() throws Exception {
        script.event("hit", 0, MS);
        script.drop("hit", MS, 1);
        script.drop("miss", MS, 2);

        assertThat(only(FindingRule.DROPPED_EVENTS, "miss").message()).startsWith("3 of 4 events (75%)");
    }

    private void inTurn(String name, int calls, IntToLongFunction nanos) {
        long time = 0;
        for (int i = 0; i < calls; i++) {
            script.span(name, 0, time, nanos.applyAsLong(i));
            time += nanos.applyAsLong(i);
        }
    }

    private static Map<String, Object> handler(String id, String state, long calls, long nanos) {
        return Map.of("id", id, "state", state, "calls", calls, "time", nanos, "failure", "Boom", "failedOn", "order");
    }

    private List<Finding> examine() throws ProtocolException {
        return new Doctor(script.live()).examine();
    }

    private Finding only(FindingRule rule, String subject) throws ProtocolException {
        List<Finding> findings = examine();
        assertThat(findings).extracting(Finding::rule, Finding::subject).containsExactly(tuple(rule, subject));
        return findings.get(0);
    }
}
