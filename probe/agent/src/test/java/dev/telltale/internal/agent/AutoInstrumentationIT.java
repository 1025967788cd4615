package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.subject.Chores;
import dev.telltale.Telltale;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.reply.InstrumentKind;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.protocol.Message;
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
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a console switches on by itself, in a program that nobody has prepared. */
class AutoInstrumentationIT {
    private static final String NOTICE = "on until this console leaves.";

    private static Subject untouched;
    private static Feed observer;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        untouched = Subject.start(Jdk.current(), directory, List.of());
        untouched.run("Web send /");
        observer = untouched.target().open(new Model());
    }

    @AfterAll
    static void stop() throws InterruptedException {
        observer.close();
        untouched.close();
    }

    @AfterEach
    void everythingGoesOffWhenTheConsoleLeaves() {
        Console.patiently().until(() -> kindsOn().isEmpty());
    }

    @Test
    void doctorNamesTheLineInAnUntouchedProgram() throws Exception {
        untouched.run("Chores start");
        try (Session session = session(untouched)) {
            CommandRunner runner = runner(session);
            // On a busy machine, a short watch may get too few samples.
            Console.patiently().until(() -> runner.run("doctor --for 1s --json") == 0 && out.size() > 0);
        } finally {
            untouched.run("Chores stop");
        }

        Message finding = Message.parse(text(out).lines().findFirst().orElseThrow());
        assertThat(finding.text("rule")).isEqualTo("cpu-hot-spot");
        assertThat(finding.text("at")).matches("com.example.subject.Chores.check\\(Chores.java:\\d+\\)");
        assertThat(finding.number("cost")).isPositive();
        assertThat(text(err)).containsOnlyOnce("Ready spans and sampling are " + NOTICE);
    }

    @Test
    void theReplSwitchesAllOnOnceAndNeverPropagates() throws Exception {
        try (Session session = session(untouched)) {
            session.makeConsole();
            CommandRunner runner = runner(session);
            runner.openTargets();
            assertThat(observer.send(AgentProtocol.instrumentKinds()))
                    .allMatch(kind -> kind.on() && !kind.keep() && !kind.propagate());

            runner.run("instrument --off");
            runner.run("doctor --for 1ms");
            assertThat(kindsOn()).isEmpty();
            assertThat(text(err)).containsOnlyOnce(NOTICE);
        }
    }

    @Test
    void noInstrumentLeavesTheSpansOff() throws Exception {
        for (String line : List.of("doctor --for 1ms --no-instrument", "--no-instrument tail --for 1ms")) {
            try (Session session = session(untouched)) {
                assertThat(runner(session).run(line)).isZero();
                assertThat(kindsOn()).isEmpty();
            }
        }
        try (Session session = session(untouched)) {
            CommandRunner runner = runner(session);
            runner.run("--no-instrument");
            session.makeConsole();
            runner.openTargets();
            runner.run("doctor --for 1ms");
            assertThat(kindsOn()).isEmpty();
        }
        assertThat(text(err)).doesNotContain(NOTICE);
    }

    @Test
    void aOneShotCommandSwitchesOnOnlyWhereItWouldShowNothing() throws Exception {
        observer.send(AgentProtocol.instrument(List.of("http"), false, false, false));
        try (Session session = session(untouched)) {
            runner(session).run("top --for 1ms");
            assertThat(kindsOn()).containsExactly("http", "async");
        } finally {
            observer.send(AgentProtocol.instrument(List.of(), true, false, false));
        }
        try (Session session = session(untouched)) {
            runner(session).run("top --for 1ms");
            assertThat(kindsOn()).contains("http", "jdbc", "jvm");
            assertThat(text(err)).containsOnlyOnce("Ready spans are " + NOTICE);
        }
    }

    @Test
    void namesThatAnEarlierTraceLeftAreNotTheProgramsOwnSpans() throws Exception {
        try (Console earlier = untouched.console()) {
            earlier.trace("Chores#stop");
            untouched.run("Chores stop");
            earlier.roots(1);
            earlier.call("untrace");
        }
        try (Session session = session(untouched)) {
            runner(session).run("tail --for 1ms");
            assertThat(kindsOn()).contains("http");
        }
    }

    @Test
    void aProgramWithItsOwnSpansGetsNoAgentAndIsToldWhenItCannotBeSampled(@TempDir Path directory) throws Exception {
        try (Subject own = Subject.start(Jdk.current(), directory, List.of("-Dtelltale.sample=false"), Telltale.class);
                Session session = session(own)) {
            own.run("Busy start");
            CommandRunner runner = runner(session);

            assertThat(runner.run("doctor --count 5")).isZero();
            assertThat(text(out)).contains("repeated-child", "failed-handler");
            assertThat(text(err)).containsOnlyOnce("gives no stack samples").doesNotContain(NOTICE);
            out.reset();
            runner.run("agent --json");
            assertThat(Message.parse(text(out)).flag("loaded")).isFalse();
        }
    }

    @Test
    void aScriptOnAProgramWhoseLibraryHasNoNamesYetGetsNothingExtra(@TempDir Path directory) throws Exception {
        try (Subject starting = Subject.start(Jdk.current(), directory, List.of(), Telltale.class);
                Session session = session(starting)) {
            assertThat(runner(session).run("tail --for 1ms")).isZero();
            assertThat(text(err)).doesNotContain("Ready spans");
        }
    }

    @Test
    void theRecordingOfRunHasSamplesFromTheFirstInstruction(@TempDir Path directory) throws Exception {
        String java = Jdk.current().java().toString();
        List<String> options = List.of("-XX:TieredStopAtLevel=1", "-Dtelltale.agent=" + Subject.AGENT);
        String[] command = {"run", "--", java, "-cp", Subject.place(Chores.class), Chores.class.getName()};
        try (Child run = Child.java(Jdk.current(), directory.resolve("sockets"), options, Main.class, command);
                Session session = new Session(new ProgramDiscovery(directory.resolve("sockets")))) {
            String hint = run.awaitLine("see its start with");
            assertThat(run.awaitExit()).isZero();

            assertThat(runner(session).run(hint.substring(hint.indexOf("telltale -t"))))
                    .isZero();
            assertThat(text(out)).contains("sleeping in Chores.parse(Chores.java:");
        }
    }

    private static Session session(Subject subject) {
        Session session = new Session(new ProgramDiscovery(subject.sockets()));
        session.want(List.of(Long.toString(subject.child().pid())));
        return session;
    }

    private CommandRunner runner(Session session) {
        return new CommandRunner(CommandCatalog.all(), session, new StreamScreen(out, err, new TextLayout(200, true)));
    }

    private static List<String> kindsOn() throws Exception {
        return observer.send(AgentProtocol.instrumentKinds()).stream()
                .filter(InstrumentKind::on)
                .map(InstrumentKind::id)
                .toList();
    }

    private static String text(ByteArrayOutputStream bytes) {
        return bytes.toString(StandardCharsets.UTF_8);
    }
}
