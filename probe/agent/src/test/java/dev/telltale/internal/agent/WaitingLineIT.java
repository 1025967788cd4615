package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.repl.CommandCatalog;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.shell.StreamScreen;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WaitingLineIT {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    @TempDir
    Path directory;

    @ParameterizedTest
    @MethodSource("dev.telltale.internal.testing.Jdk#all")
    void aThreadThatWaitsInAWovenMethodKeepsItsLineUntilItMoves(Jdk jdk) throws Exception {
        try (Subject subject = Subject.start(jdk, directory, List.of());
                Session session = new Session(new ProgramDiscovery(subject.sockets()))) {
            String line = "Turnstile.java:" + subject.run("Turnstile start");
            session.makeLasting();
            session.connect(List.of(subject.target()));
            CommandRunner runner = new CommandRunner(
                    CommandCatalog.all(), session, new StreamScreen(out, out, new TextLayout(200, true)));

            type(runner, "trace Turnstile#visit --keep");
            type(runner, "untrace");
            assertThat(type(runner, "threads visitor")).contains(line);

            subject.run("Turnstile admit");
            Awaitility.await()
                    .atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(type(runner, "threads visitor"))
                            .contains("Turnstile.visit")
                            .doesNotContain(line));
        }
    }

    private String type(CommandRunner runner, String line) {
        out.reset();
        assertThat(runner.run(line))
                .as(() -> out.toString(StandardCharsets.UTF_8))
                .isZero();
        return out.toString(StandardCharsets.UTF_8);
    }
}
