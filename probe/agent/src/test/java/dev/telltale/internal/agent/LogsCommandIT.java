package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.repl.CommandCatalog;
import dev.telltale.internal.repl.Main;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogsCommandIT {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    @TempDir
    Path directory;

    @Test
    void itPrintsTheLogOfAProgramWithItsOwnSpansAndLeavesTailAsItWas() throws Exception {
        try (Subject subject = start()) {
            assertThat(type(subject, "logs --count 1 --where level = WARN").lines())
                    .satisfiesExactly(
                            first -> assertThat(first).matches("[\\d:.]+ WARN  \\[.+] busy  served"),
                            second -> assertThat(second).isEqualTo("    /"));

            Console.patiently().until(() -> !type(subject, "tail --count 60").contains("log.record"));
        }
    }

    @Test
    void aProgramCanForbidLogRecords() throws Exception {
        try (Subject subject = start("-Dtelltale.logs=false")) {
            assertThat(type(subject, "logs --count 1")).contains("Log records are forbidden in this program");
            assertThat(type(subject, "instrument")).containsPattern("logs +off").containsPattern("jdbc +on");
        }
    }

    @Test
    void aConsoleCanLeaveLogRecordsOut() throws Exception {
        try (Subject subject = start()) {
            ProcessBuilder console = new ProcessBuilder(
                    Jdk.current().java().toString(),
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    System.getProperty("java.class.path"),
                    "-Dtelltale.agent=" + Subject.AGENT,
                    Main.class.getName(),
                    "-t",
                    "" + subject.child().pid(),
                    "instrument");
            console.environment().put("TELLTALE_LOGS", "false");

            try (Child child = Child.start(console, subject.sockets())) {
                assertThat(child.awaitExit()).as(child::output).isZero();
                assertThat(child.output()).containsPattern("logs +off").containsPattern("jdbc +on");
            }
        }
    }

    private Subject start(String... options) throws Exception {
        Subject subject = Subject.start(Jdk.current(), directory, List.of(options), Telltale.class);
        subject.run("Busy start");
        return subject;
    }

    /** As a command from a shell. */
    private String type(Subject subject, String command) {
        out.reset();
        try (Session session = new Session(new ProgramDiscovery(subject.sockets()))) {
            session.want(List.of(Long.toString(subject.child().pid())));
            new CommandRunner(CommandCatalog.all(), session, new StreamScreen(out, out, new TextLayout(200, true)))
                    .run(command);
        }
        return out.toString(StandardCharsets.UTF_8);
    }
}
