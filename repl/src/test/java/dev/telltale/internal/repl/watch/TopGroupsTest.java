package dev.telltale.internal.repl.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.repl.ShopRecordingFixture;
import dev.telltale.internal.repl.Tape;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.groups.Tuple;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TopGroupsTest extends ShopRecordingFixture {
    @BeforeEach
    void recordRoutes() throws IOException {
        Tape tape = new Tape("web");
        for (int i = 0; i < 10; i++) {
            long at = i * 1_000L;
            long orders = tape.span(
                    "http.server.request",
                    0,
                    at,
                    40,
                    Map.of("method", "GET", "route", "/orders/{id}", "tenant", i < 3 ? "acme" : "zeta"));
            for (int line = 0; line < 3; line++) {
                tape.span(
                        "jdbc.query",
                        orders,
                        at + line * 10L,
                        10,
                        Map.of("sql", "select * from lines where id = " + line));
            }
            long health = tape.span("http.server.request", 0, at + 100, 2, Map.of("method", "GET", "route", "/health"));
            tape.span("jdbc.query", health, at + 100, 1, Map.of("sql", "select 1"));
            tape.event("cache.hit", at + 200, Map.of("tenant", "acme"));
            tape.tick(at + 1_000);
        }
        use(tape);
    }

    @Test
    void aRouteHasItsFiguresQueriesAndTime() throws Exception {
        assertThat(run("top", "--by", "route", "--json").objects().get(0).fields())
                .containsEntry("name", "http.server.request")
                .containsEntry("group", "GET /orders/{id}")
                .containsEntry("count", 10L)
                .containsEntry("rate", 1.0)
                .containsEntry("p50", 40_000_000L)
                .containsEntry("queries", 3.0)
                .containsEntry("spent", Map.of("database", 300_000_000L, "unknown", 100_000_000L));
    }

    @Test
    void statementsAreGroupedByShapeAndFilteredByTheirRequest() throws Exception {
        assertThat(groups("--by", "sql"))
                .containsExactly(tuple("select * from lines where id = ?", 30L), tuple("select ?", 10L));
        assertThat(groups("--by", "sql", "--where", "tenant = acme"))
                .containsExactly(tuple("select * from lines where id = ?", 9L));
    }

    @Test
    void aPatternChoosesWhatIsCountedInEachRoute() throws Exception {
        assertThat(groups("jdbc.query", "--by", "route"))
                .containsExactly(tuple("GET /orders/{id}", 30L), tuple("GET /health", 10L));
        assertThat(groups("http.**", "--by", "route", "--where", "tenant = zeta"))
                .containsExactly(tuple("GET /orders/{id}", 7L));
    }

    @Test
    void anyFieldGroupsSpansAndPlainEvents() throws Exception {
        assertThat(groups("--by", "tenant")).containsExactly(tuple("zeta", 7L), tuple("acme", 3L), tuple("acme", 10L));
        assertThat(run("top", "--by", "tenat").err()).contains("Did you mean", "tenant");
    }

    @Test
    void plainTopPointsToTheGroupsOnlyWhereANameHidesSeveral() throws Exception {
        assertThat(run("top").out()).contains("top --by route", "top --by sql");
        use(Tape.shop());
        assertThat(run("top").out()).doesNotContain("--by");
    }

    private List<Tuple> groups(String... options) throws Exception {
        return run(Stream.concat(Stream.of("top", "--json"), Stream.of(options)).toArray(String[]::new))
                .objects()
                .stream()
                .map(row -> tuple(row.text("group"), row.number("count")))
                .toList();
    }
}
