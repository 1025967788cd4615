package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.subject.Main;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.CommandCatalog;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.Completer;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.shell.StreamScreen;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The commands as they are typed in the REPL. */
class CommandsIT {
    private static Subject subject;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private Session session;
    private CommandRunner runner;

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        subject = Subject.start(Jdk.current(), directory, List.of());
    }

    @AfterAll
    static void stop() throws InterruptedException {
        subject.close();
    }

    @BeforeEach
    void connect() throws Exception {
        session = new Session(new ProgramDiscovery(subject.sockets()));
        session.makeLasting();
        session.connect(List.of(subject.target()));
        runner =
                new CommandRunner(CommandCatalog.all(), session, new StreamScreen(out, err, new TextLayout(200, true)));
    }

    @AfterEach
    void disconnect() {
        runner.run("untrace");
        session.close();
    }

    @Test
    void tracePrintsItsOwnCallsThoughTheyLieInOthersOrAreLoadedLater() throws Exception {
        assertThat(type("trace Shop#late --keep")).contains("Matched 1 method in 1 class.");
        CompletableFuture<String> printed = CompletableFuture.supplyAsync(
                () -> type("trace com.example.subject.Shop.Late#run --result --count 1 --json"));
        Console.patiently().until(() -> text(err).contains("Matched 0 methods so far"));

        subject.run("Shop late");
        Message tree = Message.parse(printed.join());
        assertThat(tree.text("name")).isEqualTo("com.example.subject.Shop$Late.run");
        assertThat(tree.object("metadata").number("result")).isEqualTo(1);
        assertThat(type("agent")).contains("Shop#late", "--keep", "Shop.Late#run", "--result");
        assertThat(type("untrace Shop#late")).contains("Removed 1 trace of 1 method.");
    }

    @Test
    void mistakesFailWithTheNextStep() {
        assertThat(runner.run("trace Cart#totl")).isEqualTo(CommandRunner.FAILED);
        assertThat(runner.run("methods Crat")).isEqualTo(CommandRunner.FAILED);
        assertThat(runner.run("untrace 99")).isEqualTo(CommandRunner.FAILED);
        assertThat(runner.run("instrument fax")).isEqualTo(CommandRunner.WRONG_USAGE);
        assertThat(runner.run("trace Cart#total --depth 99")).isEqualTo(CommandRunner.WRONG_USAGE);
        assertThat(text(err)).contains("Cart#total?", "com.example.subject.Shop$Cart?", "No trace has the id");
    }

    @Test
    void commandsThatCannotWorkSayWhyAndNeverThatTheProgramHasGone() {
        assertThat(runner.run("level")).isEqualTo(CommandRunner.FAILED);
        assertThat(text(err)).contains("does not use the library");
        type("agent stop");
        err.reset();

        assertThat(runner.run("classes")).isEqualTo(CommandRunner.FAILED);
        type("top --for 1ms");
        assertThat(text(err))
                .containsSubsequence("has left", "nothing new will come")
                .doesNotContain("has gone");
    }

    @Test
    void tabCompletesPackagesClassesAndMethods() {
        assertThat(tab("trace com.exa")).containsExactly("com.example.");
        assertThat(tab("trace com.example.subject.Ma")).containsExactly("com.example.subject.Main#");
        assertThat(tab("trace Car")).containsExactly("Cart#");
        assertThat(tab("trace Cart#to")).containsExactly("Cart#toString", "Cart#total");
        assertThat(tab("instrument j")).containsExactly("jdbc", "jvm");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void runPassesTheAgentThroughAScriptAndGivesItsExitStatus(@TempDir Path directory) throws Exception {
        String script = "\"$0\" -cp \"$1\" " + Main.class.getName() + "; exit 7";
        try (Child run = Child.java(
                Jdk.current(),
                directory.resolve("sock ets"),
                List.of("-Dtelltale.agent=" + Subject.AGENT),
                dev.telltale.internal.repl.Main.class,
                "run",
                "--",
                "sh",
                "-c",
                script,
                Jdk.current().java().toString(),
                Subject.place(Main.class))) {
            run.awaitLine("ready");
            assertThat(new ProgramDiscovery(directory.resolve("sock ets")).only())
                    .isPresent();

            run.process().getOutputStream().close();
            assertThat(run.awaitExit()).isEqualTo(7);
        }
    }

    private String type(String line) {
        out.reset();
        assertThat(runner.run(line)).as(() -> text(err)).isZero();
        return text(out);
    }

    private List<String> tab(String line) {
        return new Completer(runner)
                .complete(line).candidates().stream()
                        .map(Completer.Candidate::text)
                        .toList();
    }

    private static String text(ByteArrayOutputStream bytes) {
        return bytes.toString(StandardCharsets.UTF_8);
    }
}
