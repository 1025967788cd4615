package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.span.SpanNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(LibraryAge.class)
class PostgresIT extends DatabaseContract {
    private static final long MS = 1_000_000;

    private static PostgresServer server;

    @Parameter
    LibraryAge age;

    PostgresIT() {
        // Of a statement that was prepared before the attach, the driver has only the text that it sends.
        super("jdbc", "jdbc.query", "sql", "select cast($1 as varchar)");
    }

    @BeforeAll
    static void startServer(@TempDir Path directory) throws Exception {
        server = PostgresServer.start(directory);
    }

    @AfterAll
    static void stopServer() throws InterruptedException {
        if (server != null) {
            server.close();
        }
    }

    @BeforeParameterizedClassInvocation
    static void start(LibraryAge age, @TempDir Path directory) throws Exception {
        subject = age.start(directory, age.classPath("org.postgresql:postgresql:42.7.1:42.7.15"));
        assertThat(subject.run("Database open PostgresDatabase " + server.url()))
                .isEqualTo("null");
    }

    @AfterParameterizedClassInvocation
    static void stop() throws InterruptedException {
        subject.close();
    }

    @Test
    void rowsThatAreFetchedInPartsAndASlowCommitAreChargedToTheDatabase() throws Exception {
        console.trace("PostgresDatabase#fetch PostgresDatabase#commit");

        assertThat(subject.run("PostgresDatabase fetch")).isEqualTo("20");
        subject.run("PostgresDatabase commit");

        List<SpanNode> roots = console.roots(2);
        assertThat(roots)
                .extracting(Console::outline)
                .containsExactly(
                        "PostgresDatabase.fetch(jdbc.query jdbc.rollback)",
                        "PostgresDatabase.commit(jdbc.query jdbc.commit)");
        SpanNode query = roots.get(0).children().get(0);
        assertThat(query.field("rows")).isEqualTo(20L);
        assertThat((Long) query.field("fetch_duration")).isBetween(175 * MS, query.durationNanos());
        assertThat(roots.get(1).children().get(1).durationNanos()).isGreaterThan(95 * MS);
    }
}
