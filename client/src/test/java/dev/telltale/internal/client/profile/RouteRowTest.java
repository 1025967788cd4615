package dev.telltale.internal.client.profile;

import static dev.telltale.internal.client.recording.Script.MS;
import static dev.telltale.internal.client.recording.Script.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.recording.ModelSnapshot;
import dev.telltale.internal.client.recording.Opened;
import dev.telltale.internal.client.recording.Script;
import dev.telltale.internal.client.stats.BoundedGroups;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RouteRowTest {
    private static final String SERVER = "http.server.request";
    private static final Workload ORDERS = new Workload(Workload.Kind.ROUTE, "GET /orders");

    private final Script script = new Script("shop");

    @Test
    void routesAndJobsHaveTheirOwnFiguresAndTimeShares() throws Exception {
        shop();
        assertShop(script.live());
    }

    @Test
    void aSavedRecordingHasTheSameRowsAlthoughItKeepsFewTraces(@TempDir Path directory) throws Exception {
        shop();
        Model live = script.live();
        Path file = directory.resolve("saved.telltale");
        ModelSnapshot.of(live).save(file, false);
        Model opened = Opened.of(file).model();

        assertShop(opened);
        assertThat(opened.traces()).hasSizeLessThan(200);
        assertThat(opened.ungroupedSpans()).isZero();
        assertThat(opened.detail(ORDERS).orElseThrow().seconds().stream().map(RowHistory.Second::count))
                .containsExactlyElementsOf(live.detail(ORDERS).orElseThrow().seconds().stream()
                        .map(RowHistory.Second::count)
                        .toList());
    }

    @Test
    void aFloodOfHealthChecksDoesNotPushOutAnotherRoute() throws Exception {
        long checkout = request("/checkout", 0, 20 * MS);
        for (long i = 0; i < 2_000; i++) {
            request("/health", SECOND + i * 10 * MS, (i % 40 + 1) * MS);
        }
        assertThat(script.live().traceOf(checkout)).isPresent();
    }

    @Test
    void countlessPathsAndStatementsShareOneRowAndDoNotLockOutALaterRoute() throws Exception {
        for (long i = 0; i < 6_000; i++) {
            long root = request("/page/" + i, i * MS, MS);
            script.span("jdbc.query", root, i * MS, MS / 2, "sql", "select c" + i + " from t");
        }
        request("/checkout", 7 * SECOND, 300 * MS);
        Model model = script.live();

        List<RouteRow> routes = RouteRow.all(model.profile());
        assertThat(routes).hasSize(BoundedGroups.MAX_GROUPS + 1);
        assertThat(routes.subList(0, 2))
                .extracting(row -> row.workload().name())
                .containsExactly("(other)", "GET /checkout");
        assertThat(routes.stream().mapToLong(row -> row.figures().count()).sum())
                .isEqualTo(6_001);
        List<StatementRow> statements = StatementRow.all(model.profile());
        assertThat(statements).hasSize(BoundedGroups.MAX_GROUPS + 1);
        assertThat(statements.get(0).stats().text()).isEqualTo("(other)");
        assertThat(statements.stream().mapToLong(row -> row.figures().count()).sum())
                .isEqualTo(6_000);
        assertThat(model.traces()).hasSizeLessThan(1_000);
    }

    @Test
    void statementsOfAVeryBusyProgramAreMarkedAsEstimates() throws Exception {
        for (long i = 0; i < 15_000; i++) {
            long root = request("/orders", i * 50_000L, 40_000);
            script.span("jdbc.query", root, i * 50_000L, 20_000, "sql", "select 1");
        }
        Profile profile = script.live().profile();

        assertThat(RouteRow.all(profile).get(0).figures().count()).isEqualTo(15_000);
        StatementStats statement = profile.statements().get(0);
        assertThat(statement.estimated()).isTrue();
        assertThat(statement.figures().count()).isBetween(12_000L, 18_000L);
    }

    @Test
    void oneRouteThatFailsOrStallsIsFoundAmongManyHealthyRequests() throws Exception {
        for (long i = 0; i < 3_000; i++) {
            request("/health", i * 10 * MS, 4 * MS);
        }
        for (long i = 0; i < 40; i++) {
            request("/search", i * 700 * MS, i % 8 == 7 ? 400 * MS : 10 * MS);
            if (i % 4 == 0) {
                failedRequest("/pay", i * 700 * MS);
            }
        }
        assertThat(new Doctor(script.live()).examine())
                .extracting(Finding::rule, Finding::subject)
                .containsExactlyInAnyOrder(
                        tuple(FindingRule.SLOW_TAIL, "GET /search"), tuple(FindingRule.ERROR_RATE, "GET /pay"));
    }

    @Test
    void aLineThatSometimesSleepsForLongHasOneFinding() throws Exception {
        for (long i = 0; i < 60; i++) {
            long nanos = i % 8 == 7 ? 400 * MS : 10 * MS;
            script.sample(
                    request("/pay", i * 500 * MS, nanos),
                    i * 500 * MS,
                    nanos,
                    Activity.SLEEP,
                    Script.stack("com.acme.Bank.charge:12", "java.lang.Thread.sleep:1"));
        }
        script.sampledUntil(30 * SECOND);
        assertThat(new Doctor(script.live()).examine())
                .extracting(Finding::rule)
                .containsExactly(FindingRule.SLOW_TAIL);
    }

    @Test
    void aTailInAHelperThatAnotherRouteSleepsInPointsToItsOwnCaller() throws Exception {
        for (long i = 0; i < 60; i++) {
            long start = i * 500 * MS;
            long nanos = i % 8 == 7 ? 400 * MS : 10 * MS;
            script.onThread(1)
                    .sample(
                            request("/pay", start, nanos),
                            start,
                            nanos,
                            Activity.SLEEP,
                            Script.stack(
                                    "com.acme.Bank.charge:30", "com.acme.Remote.call:12", "java.lang.Thread.sleep:1"));
            script.onThread(2)
                    .sample(
                            request("/report", start, 100 * MS),
                            start,
                            100 * MS,
                            Activity.SLEEP,
                            Script.stack(
                                    "com.acme.Report.print:7", "com.acme.Remote.call:12", "java.lang.Thread.sleep:1"));
        }
        script.sampledUntil(30 * SECOND);
        assertThat(new Doctor(script.live()).examine())
                .extracting(Finding::rule, finding -> String.valueOf(finding.at()))
                .containsExactlyInAnyOrder(
                        tuple(FindingRule.SLOW_TAIL, "com.acme.Bank.charge(Bank.java:30)"),
                        tuple(FindingRule.SLEEP, "com.acme.Remote.call(Remote.java:12)"));
    }

    @Test
    void whatIsLeftOfARequestThatBeganBeforeTheWatchIsNoJob() throws Exception {
        script.span("shop.price", 0, 0, MS);
        script.span("shop.sweep", 0, 0, MS);
        for (long i = 1; i < 30; i++) {
            script.span("shop.price", request("/orders", i * 50 * MS, 20 * MS), i * 50 * MS, MS);
        }
        Model model = script.live();
        assertThat(RouteRow.withoutRemains(RouteRow.all(model.profile()), model.rows()))
                .extracting(row -> row.workload().name())
                .containsExactly("GET /orders", "shop.sweep");
    }

    private void shop() {
        for (long i = 0; i < 300; i++) {
            long start = i * 100 * MS;
            long root = request("/orders", start, 50 * MS);
            for (long query = 0; query < 3; query++) {
                long id = script.span(
                        "jdbc.query",
                        root,
                        start + query * 10 * MS,
                        10 * MS,
                        "sql",
                        "select * from lines where id = " + i);
                script.callSite(
                        id,
                        start + query * 10 * MS + MS,
                        Script.stack("com.acme.Orders.load:" + (query == 0 ? 31 : 47)));
            }
            script.sample(root, start + 30 * MS, 20 * MS, Activity.LOCK, Script.stack("com.acme.Orders.price:60"));
        }
        failedRequest("/pay", SECOND);
        script.span("job.run", 0, 2 * SECOND, 7 * MS, "route", "Jobs.sweep");
        script.span("shop.import", 0, 3 * SECOND, 6 * MS);
    }

    private static void assertShop(Model model) {
        List<RouteRow> rows = RouteRow.all(model.profile());
        assertThat(rows)
                .extracting(
                        row -> row.workload().name(),
                        row -> row.figures().count(),
                        row -> row.figures().errors(),
                        RouteRow::queriesPerRequest)
                .containsExactly(
                        tuple("GET /orders", 300L, 0L, 3.0),
                        tuple("Jobs.sweep", 1L, 0L, 0.0),
                        tuple("shop.import", 1L, 0L, 0.0),
                        tuple("GET /pay", 1L, 1L, 0.0));
        assertThat(rows.get(0).figures().p50Nanos()).isCloseTo(50 * MS, within(MS));
        assertThat(rows.get(0).time().describe()).isEqualTo("60% database, 40% lock");
        assertThat(rows.get(1).time().describe()).isEqualTo("100% unknown");

        assertThat(StatementRow.all(model.profile())).singleElement().satisfies(row -> {
            assertThat(row.stats().text()).isEqualTo("select * from lines where id = ?");
            assertThat(row.figures().count()).isEqualTo(900);
            assertThat(row.stats().estimated()).isFalse();
            assertThat(row.callers())
                    .extracting(StatementRow.Caller::workload, StatementRow.Caller::perRequest)
                    .containsExactly(tuple(ORDERS, 3.0));
            assertThat(row.callers().get(0).calls().lines())
                    .extracting(CodeLocation::line)
                    .containsExactly(31, 47);
        });
    }

    private long request(String route, long start, long nanos) {
        return script.span(SERVER, 0, start, nanos, "method", "GET", "route", route);
    }

    private void failedRequest(String route, long start) {
        script.fail(SERVER, script.open(SERVER, 0, start, "method", "GET", "route", route), start, 5 * MS);
    }
}
