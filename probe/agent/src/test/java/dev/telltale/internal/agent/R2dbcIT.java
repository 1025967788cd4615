package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.span.SpanNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** R2DBC, with H2 behind r2dbc-pool. */
@ParameterizedClass
@EnumSource(LibraryAge.class)
class R2dbcIT extends DatabaseContract {
    @Parameter
    LibraryAge age;

    R2dbcIT() {
        super("jdbc", "jdbc.query", "sql", "select cast($1 as varchar)");
    }

    static Subject open(LibraryAge age, Path directory) throws Exception {
        Subject started = age.start(
                directory,
                age.classPath(
                        "io.projectreactor:reactor-core:3.5.11:3.9.0",
                        "io.r2dbc:r2dbc-h2:1.0.0.RELEASE:1.1.0.RELEASE",
                        "io.r2dbc:r2dbc-pool:1.0.1.RELEASE:1.0.2.RELEASE",
                        "org.springframework:spring-r2dbc:6.1.2:7.1.0"));
        assertThat(started.run("Database open R2dbcDatabase r2dbc:h2:mem:///test"))
                .isEqualTo("null");
        return started;
    }

    @BeforeParameterizedClassInvocation
    static void start(LibraryAge age, @TempDir Path directory) throws Exception {
        subject = open(age, directory);
    }

    @AfterParameterizedClassInvocation
    static void stop() throws InterruptedException {
        subject.close();
    }

    @Test
    void aPooledConnectionAndEachEndOfATransactionAreOneSpanEach() throws Exception {
        SpanNode root = run("transactions");

        assertThat(Console.outline(root))
                .isEqualTo("R2dbcDatabase.transactions(jdbc.connect jdbc.commit jdbc.rollback)");
        assertThat(root.children().get(0).field("size")).isEqualTo(3L);
    }

    @Test
    void theTimeBetweenRowsIsNotTheDatabases() throws Exception {
        SpanNode root = run("slowReader");

        SpanNode query = root.children().get(0);
        assertThat(query.field("rows")).isEqualTo(3L);
        assertThat(root.durationNanos() - query.durationNanos())
                .isGreaterThan(Duration.ofMillis(590).toNanos());
    }

    @Test
    void aQueryWhoseResultIsNeverReadStillEnds() throws Exception {
        SpanNode query = run("unreadResult").children().get(0);

        assertThat(query.status()).isEqualTo(SpanNode.Status.OK);
        assertThat(query.field("rows")).isNull();
    }

    @Test
    void aBatchOfStatementsHasTheirTextsAndChangedRows() throws Exception {
        SpanNode query = run("mixedBatch").children().get(0);

        assertThat(query.field("sql")).isEqualTo("insert into notes values ('a'); delete from notes where text = 'a'");
        assertThat(query.fields().measurements()).containsEntry("batch", 2L).containsEntry("rows", 2L);
    }

    private SpanNode run(String method) throws Exception {
        console.trace("com.example.subject.R2dbcDatabase#" + method);
        subject.run("R2dbcDatabase " + method);
        List<SpanNode> roots = console.roots(1);
        assertThat(roots).hasSize(1);
        return roots.get(0);
    }
}
