package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.zaxxer.hikari.HikariDataSource;
import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JdbcIT extends DatabaseContract {
    private static final long MS = 1_000_000;

    JdbcIT() {
        super("jdbc", "jdbc.query", "sql", "select cast(? as varchar)");
    }

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        subject = Subject.start(
                Jdk.current(),
                directory,
                List.of("-Xverify:all"),
                org.h2.Driver.class,
                HikariDataSource.class,
                org.slf4j.Logger.class);
        assertThat(subject.run("Database open JdbcDatabase orders")).isEqualTo("null");
    }

    @AfterAll
    static void stop() throws InterruptedException {
        subject.close();
    }

    @Test
    void connectsCommitsAndRollbacksAreSpansButNotThePoolsOwnWork() throws Exception {
        assertThat(run("transactions").children())
                .extracting(Console::outline, span -> span.field("pool"), span -> span.field("size"))
                .containsExactly(
                        tuple("jdbc.connect", "orders", 2L),
                        tuple("jdbc.commit", null, null),
                        tuple("jdbc.rollback", null, null),
                        tuple("jdbc.connect", null, null));
    }

    @Test
    void aBatchOfTextsShowsEachKindOfStatement() throws Exception {
        SpanNode batch = run("mixedBatch").children().get(0);

        assertThat((String) batch.field("sql"))
                .startsWith("insert into notes values ('0'); insert into notes values ('1'); ")
                .endsWith("('9'); delete from notes where text = '0'; ...");
        assertThat(batch.fields().measurements()).containsEntry("batch", 41L).containsEntry("rows", 41L);
    }

    @Test
    void fetchingIsChargedToTheQueryAndTheWorkBetweenRowsIsNot() throws Exception {
        SpanNode loop = run("loop");

        assertThat(Console.outline(loop)).isEqualTo("JdbcDatabase.loop(jdbc.query jdbc.query jdbc.query jdbc.query)");
        SpanNode outer = loop.children().get(0);
        assertThat(loop.children()).extracting(span -> span.field("rows")).containsExactly(3L, 1L, 1L, 1L);
        assertThat((Long) outer.field("fetch_duration")).isBetween(115 * MS, outer.durationNanos());
        long inDatabase =
                loop.children().stream().mapToLong(SpanNode::durationNanos).sum();
        assertThat(loop.selfNanos()).isGreaterThan(295 * MS).isEqualTo(loop.durationNanos() - inDatabase);
    }

    @Test
    void theQueryIsTheCurrentSpanWhileARowIsFetched() throws Exception {
        console.trace("JdbcDatabase#pause");

        assertThat(Console.outline(run("loop").children().get(0)))
                .isEqualTo("jdbc.query(JdbcDatabase.pause JdbcDatabase.pause JdbcDatabase.pause)");
    }

    @Test
    void aResultThatIsLeftOpenEndsItsSpanAndLaterRowsAreStillCounted() throws Exception {
        assertThat(List.of(run("leaveOpen"), run("readTheRest")))
                .flatMap(SpanNode::children)
                .extracting(SpanNode::name, SpanNode::status, span -> span.field("rows"), span -> span.field("partial"))
                .containsExactly(
                        tuple("jdbc.query", SpanNode.Status.OK, 1L, true),
                        tuple("jdbc.fetch", SpanNode.Status.OK, 4L, null));
    }

    @Test
    void switchingOffEndsTheSpansOfOpenResults() throws Exception {
        subject.run("JdbcDatabase leaveOpen");
        console.call("instrument", "off", true);

        assertThat(console.roots(1)).extracting(SpanNode::status).containsExactly(SpanNode.Status.OK);
    }

    @Test
    void anErrorInALaterRowFailsTheQuery() throws Exception {
        assertThat(run("failInARow").children())
                .extracting(SpanNode::status, span -> span.field("rows"))
                .containsExactly(tuple(SpanNode.Status.ERROR, 2L));
    }

    @Test
    void theShapeOfALongStatementIsTakenBeforeItIsCut() throws Exception {
        List<CallShape> shapes =
                run("longQueries").children().stream().map(CallShape::of).toList();

        assertThat(shapes.get(0)).isEqualTo(shapes.get(1)).isNotEqualTo(shapes.get(2));
    }

    private SpanNode run(String method) throws Exception {
        console.trace("JdbcDatabase#" + method);
        assertThat(subject.run("JdbcDatabase " + method)).matches("null|.*Division by zero.*");
        List<SpanNode> roots = console.roots(1);
        assertThat(roots).hasSize(1);
        return roots.get(0);
    }
}
