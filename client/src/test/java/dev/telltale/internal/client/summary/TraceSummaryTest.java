package dev.telltale.internal.client.summary;

import static dev.telltale.internal.client.recording.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.client.recording.Script;
import dev.telltale.internal.protocol.sample.Activity;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TraceSummaryTest {
    private final Script script = new Script("shop");

    @Test
    void queriesAreGroupedByShapeWithTheirRowsAndLine() throws Exception {
        long root = request(100);
        script.span("jdbc.connect", root, 0, 5 * MS);
        for (int i = 0; i < 3; i++) {
            long query = script.span(
                    "jdbc.query",
                    root,
                    (10 + 20 * i) * MS,
                    10 * MS,
                    "sql",
                    "select * from lines where id = " + i,
                    "rows",
                    2);
            script.callSite(query, (11 + 20 * i) * MS, Script.stack("com.acme.Orders.lines:47"));
        }
        script.span(
                "http.client.request",
                root,
                70 * MS,
                20 * MS,
                "method",
                "GET",
                "url",
                "http://tax/rates/7",
                "status",
                200);

        TraceSummary summary = summary();

        assertThat(summary.queries())
                .extracting(
                        CallGroup::describe,
                        CallGroup::totalNanos,
                        CallGroup::rows,
                        group -> String.valueOf(group.at()))
                .containsExactly(tuple(
                        "3 x select * from lines where id = ?", 30 * MS, 6L, "com.acme.Orders.lines(Orders.java:47)"));
        assertThat(summary.remoteCalls())
                .extracting(CallGroup::text, CallGroup::statuses)
                .containsExactly(tuple("GET http://tax/rates/*", "200"));
        assertThat(parts(summary))
                .containsExactly(
                        "45 in GET /orders itself",
                        "30 3 x select * from lines where id = ?",
                        "20 GET http://tax/rates/*",
                        "5 getting a database connection");
    }

    @Test
    void parallelCallsShareTheirTimeAndDoNotShrinkTheCallBeforeThem() throws Exception {
        long root = request(200);
        script.span("jdbc.query", root, 0, 100 * MS, "sql", "select a");
        script.sample(root, 100 * MS, 100 * MS, Activity.WAITING, Script.stack("com.acme.Orders.all:9"));
        for (int i = 0; i < 10; i++) {
            script.onThread(2 + i).span("jdbc.query", root, 100 * MS, 100 * MS, "sql", "select b");
        }

        TraceSummary summary = summary();

        assertThat(parts(summary)).containsExactlyInAnyOrder("100 select a", "100 10 x select b");
        assertThat(summary.queries().get(0).totalNanos()).isEqualTo(1_000 * MS);
    }

    @Test
    void workThatWasNotWaitedForIsListedButTakesNoneOfTheTime() throws Exception {
        long root = request(100);
        script.sample(root, 0, 100 * MS, Activity.SLEEP, Script.stack("com.acme.Orders.all:9"));
        script.onThread(2).span("jdbc.query", root, 10 * MS, 300 * MS, "sql", "select late");

        TraceSummary summary = summary();

        assertThat(parts(summary)).containsExactly("100 sleeping in Orders.all");
        assertThat(summary.backgroundSpans()).isEqualTo(1);
        assertThat(summary.queries()).hasSize(1);
    }

    @Test
    void aThreadThatWorksBesideItsChildSharesTheTimeWithIt() throws Exception {
        long root = request(100);
        script.sample(root, 0, 100 * MS, Activity.RUNNING, Script.stack("com.acme.Orders.all:9"));
        script.onThread(2).span("jdbc.query", root, 0, 80 * MS, "sql", "select a");

        assertThat(parts(summary())).containsExactly("60 running in or under Orders.all", "40 select a");
    }

    @Test
    void aWaitForTasksWithoutSpansIsReplacedByWhatTheTasksDid() throws Exception {
        long root = request(100);
        script.sample(root, 0, 100 * MS, Activity.WAITING, Script.stack("com.acme.Orders.all:9"));
        for (int i = 0; i < 4; i++) {
            script.onThread(2 + i)
                    .sample(root, 0, 100 * MS, Activity.RUNNING, Script.stack("com.acme.Prices.round:19"));
        }

        assertThat(parts(summary())).containsExactly("100 running in or under Prices.round");
    }

    @Test
    void aQueryWhoseRowsAreReadBetweenOtherQueriesKeepsItsOwnTime() throws Exception {
        long root = request(100);
        script.span("jdbc.query", root, 0, 30 * MS, "sql", "select a", "fetch_duration", 20 * MS);
        script.span("jdbc.query", root, 10 * MS, 50 * MS, "sql", "select b");

        assertThat(parts(summary())).containsExactly("50 select b", "30 select a", "20 in GET /orders itself");
    }

    @Test
    void anExceptionThatIsWrappedAndLoggedIsOneFailureWithItsCause() throws Exception {
        List<String> cause = List.of(
                "org.h2.A.a(A.java:1)",
                "org.h2.B.b(B.java:2)",
                "... 30 more",
                "org.h2.C.c(C.java:3)",
                "app//com.acme.Orders.load(Orders.java:31)");
        List<String> wrapped =
                new ArrayList<>(List.of("com.acme.Api.get(Api.java:5)", "Caused by: java.sql.SQLException: No route"));
        wrapped.addAll(cause);
        long root = script.failed("shop.request", 0, 0, 100 * MS, "java.lang.IllegalStateException", wrapped);
        script.failed("jdbc.query", root, 10 * MS, 10 * MS, "java.sql.SQLException", cause);
        script.event(
                "log.record",
                root,
                30 * MS,
                "level",
                "ERROR",
                "message",
                "second",
                "kind",
                "java.sql.SQLException",
                "reason",
                "No route",
                "stacktrace",
                cause);
        script.event("log.record", root, 5 * MS, "level", "INFO", "message", "first");

        TraceSummary summary = summary();

        assertThat(summary.logs()).extracting(LogLine::message).containsExactly("first", "second");
        assertThat(summary.failures()).hasSize(1);
        TraceFailure failure = summary.failures().get(0);
        assertThat(failure.outcome()).isEqualTo(TraceFailure.Outcome.ENDED);
        assertThat(failure.span().name()).isEqualTo("jdbc.query");
        assertThat(failure.at()).hasToString("com.acme.Orders.load(Orders.java:31)");
        assertThat(failure.exception().links().get(1).folded())
                .map(row -> row instanceof StackRow.Frame frame
                        ? frame.at().shortMethod()
                        : ((StackRow.Folded) row).describe())
                .containsExactly("A.a", "31 frames in org.h2", "C.c", "Orders.load");
    }

    @Test
    void aStatementIsLaidOutWithoutBeingChanged() {
        assertThat(
                        SqlLayout.lines(
                                "select o.id, o.total from orders o join lines l on l.order_id = o.id where o.note = 'a  from b' and o.id > ? order by o.id"))
                .containsExactly(
                        "select o.id, o.total",
                        "from orders o",
                        "  join lines l on l.order_id = o.id",
                        "where o.note = 'a  from b'",
                        "  and o.id > ?",
                        "order by o.id");
        String cut = "select ((((a, b from orders where note = 'this literal never ends<120 more>";
        assertThat(String.join("", SqlLayout.lines(cut)).replace(" ", "")).isEqualTo(cut.replace(" ", ""));
    }

    private long request(long millis) {
        return script.span("http.server.request", 0, 0, millis * MS, "method", "GET", "route", "/orders");
    }

    private TraceSummary summary() throws Exception {
        return TraceSummary.of(script.until(2 * Script.SECOND).live().traces().get(0));
    }

    private static List<String> parts(TraceSummary summary) {
        return summary.time().stream()
                .filter(part -> part.nanos() > 1_000)
                .map(part -> Math.round((double) part.nanos() / MS) + " " + part.text())
                .toList();
    }
}
