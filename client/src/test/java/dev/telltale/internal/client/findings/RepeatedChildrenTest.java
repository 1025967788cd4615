package dev.telltale.internal.client.findings;

import static dev.telltale.internal.client.recording.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.recording.Script;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.sql.SqlShape;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class RepeatedChildrenTest {
    private static final String COLUMNS = "select " + "t.name, ".repeat(300);

    @Test
    void commentsSignsAndShortListsDoNotHideARepeat() throws Exception {
        assertThat(ofSql(i -> "select a from t where id = 1 /* request=a" + i + " */"))
                .hasSize(1);
        assertThat(ofSql(i -> (i % 2 == 0 ? "SELECT" : "select") + " a from t where id = " + (i - 6)))
                .hasSize(1);
        assertThat(ofSql(i -> "select a from t where id in (" + "?,".repeat(i) + "?)"))
                .hasSize(1);
        assertThat(ofSql(i -> "select a from t where state in (" + "1,".repeat(20) + "2) and id = " + i))
                .hasSize(1);
    }

    @Test
    void batchesAndChunksAreNoRepeat() throws Exception {
        assertThat(of("query", i -> List.of("sql", "insert into t values (?)", "batch", 500)))
                .isEmpty();
        assertThat(ofSql(i -> "insert into t values (1), (2), (3)")).isEmpty();
        assertThat(ofSql(i -> "select a from t where id in (" + "?,".repeat(i == 11 ? 3 : 24) + "?)"))
                .isEmpty();
        assertThat(ofSql(i -> "select a from t where id in (" + "1,".repeat(100 + i) + "2)"))
                .isEmpty();
        assertThat(of("jdbc.commit", i -> List.of())).isEmpty();
    }

    @Test
    void batchesOfOneAreARepeat() throws Exception {
        assertThat(of("query", i -> List.of("sql", "insert into t values (?)", "batch", 1)))
                .hasSize(1);
    }

    @Test
    void cutStatementsAreEqualOnlyIfTheirDigestsAre() throws Exception {
        assertThat(ofSql(i -> COLUMNS + "<9 more>")).isEmpty();
        assertThat(of("query", i -> cut("a from t" + i))).isEmpty();
        assertThat(of("query", i -> cut("a from t where id = " + i))).hasSize(1);
    }

    @Test
    void aMethodAroundABatchAndItsCommitIsNoRepeat() throws Exception {
        Script script = new Script("shop");
        long parent = script.span("load", 0, 0, 40 * MS);
        for (int i = 0; i < 12; i++) {
            long save = script.span("Lines.saveAll", parent, i * MS, MS);
            script.span("jdbc.query", save, i * MS, 1, "sql", "insert into t values (?)", "batch", 50);
            script.span("jdbc.commit", save, i * MS + 2, 1);
        }

        assertThat(new Doctor(script.live()).examine()).isEmpty();
    }

    @Test
    void theAdviceFitsWhatRepeats() throws Exception {
        assertThat(ofSql(i -> "select 1").get(0).advice()).contains("join");
        assertThat(ofSql(i -> "update t set a = 1").get(0).advice())
                .contains("batch")
                .doesNotContain("join");
        assertThat(of("call", i -> List.of("url", "http://a/b/" + i)).get(0).advice())
                .contains("one request");
        assertThat(of("redis.command", i -> List.of("command", "GET")).get(0).advice())
                .contains("pipeline");
        assertThat(of("Prices.round", i -> List.of()).get(0).advice()).startsWith("Call it once");
    }

    @Test
    void grpcCallsRepeatOnlyIfTheirMethodsAreTheSame() throws Exception {
        assertThat(of("grpc.client.call", i -> List.of("rpc", "shop.Cart/Get" + i)))
                .isEmpty();
        assertThat(of("grpc.client.call", i -> List.of("rpc", "shop.Cart/GetV2")))
                .singleElement()
                .satisfies(finding -> {
                    assertThat(finding.message()).contains("shop.Cart/GetV2");
                    assertThat(finding.advice()).contains("one stream");
                });
    }

    private static List<Object> cut(String rest) {
        return List.of(
                "sql",
                COLUMNS + "<9 more>",
                SqlShape.DIGEST_KEY,
                SqlShape.of(COLUMNS + rest).digest());
    }

    private static List<Finding> ofSql(IntFunction<String> sql) throws ProtocolException {
        return of("query", i -> List.of("sql", sql.apply(i)));
    }

    private static List<Finding> of(String name, IntFunction<List<Object>> fields) throws ProtocolException {
        Script script = new Script("shop");
        long parent = script.span("orders", 0, 0, 40 * MS);
        for (int i = 0; i < 12; i++) {
            script.span(name, parent, i * MS, MS, fields.apply(i).toArray());
        }
        return new Doctor(script.live()).examine();
    }
}
