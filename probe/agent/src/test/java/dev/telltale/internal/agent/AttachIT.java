package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.telltale.internal.client.discovery.Program;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Attaching neither harms a process nor claims a success that it has not had. */
@EnabledOnOs(OS.LINUX)
class AttachIT {
    private static final String JDKS = "dev.telltale.internal.testing.Jdk#all";

    @TempDir
    Path directory;

    @ParameterizedTest
    @MethodSource(JDKS)
    void jvmIsListedUntouchedAndListensOnceChosenByName(Jdk jdk) throws Exception {
        String name = "subject-" + UUID.randomUUID();
        try (Subject subject = Subject.start(jdk, directory, List.of("-XX:-UsePerfData", "-Dtelltale.name=" + name))) {
            ProgramDiscovery discovery = new ProgramDiscovery(subject.sockets());
            assertThat(listed(discovery, subject))
                    .returns(name, Program::name)
                    .returns(false, Program::listening)
                    .matches(program -> program.java().startsWith("" + jdk.version()));
            assertThat(attachSocket(subject)).doesNotExist();

            try (Console console = new Console(discovery.resolve(name.substring(3)))) {
                assertThat(console.call("methods", "class", "Cart#total").number("total"))
                        .isEqualTo(1);
            }
            assertThat(listed(discovery, subject).listening()).isTrue();
        }
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void jvmThatTakesNoSignalIsReachedOnlyWhileItsAttachSocketExists(Jdk jdk) throws Exception {
        try (Subject subject = Subject.start(jdk, directory, List.of("-Xrs"))) {
            Console.patiently().until(() -> Files.exists(attachSocket(subject)));
            try (Console console = subject.console()) {
                console.call("agent.stop");
            }
            Console.patiently().until(() -> subject.socketFiles().isEmpty());

            Files.delete(attachSocket(subject));
            assertRefused(subject, "Start it without -Xrs");
        }
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void disabledAttachIsRefusedWithoutASignal(Jdk jdk) throws Exception {
        Path file = Files.writeString(directory.resolve("options"), "-XX:+DisableAttachMechanism");
        for (List<String> options :
                List.of(List.of("-XX:+DisableAttachMechanism"), List.of("-XX:-UsePerfData", "@" + file))) {
            try (Subject subject = Subject.start(jdk, directory, options)) {
                assertRefused(subject, "Remove that option, or start it with -javaagent:");
            }
        }
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void dynamicLoadingSwitchedOffGetsTheRemedy(Jdk jdk) throws Exception {
        try (Subject subject = Subject.start(jdk, directory, List.of("-XX:-EnableDynamicAgentLoading"))) {
            assertRefused(subject, "Start it with -XX:+EnableDynamicAgentLoading");
        }
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void agentThatCannotListenIsReportedAndCanBeTriedAgain(Jdk jdk) throws Exception {
        try (Subject subject = Subject.start(jdk, directory, List.of())) {
            ProgramDiscovery tooLong = new ProgramDiscovery(directory.resolve("d".repeat(100)));
            assertThatThrownBy(() ->
                            new Console(tooLong.resolve("" + subject.child().pid())))
                    .hasMessageContainingAll("The agent did not start", "shorter directory");

            subject.console().close();
            assertThat(subject.child().output()).doesNotContain("Exception");
        }
    }

    /** No older JDK is at hand, so the child's published version is overwritten. */
    @Test
    void jvmOlderThan17IsRefused() throws Exception {
        try (Subject subject = Subject.start(Jdk.current(), directory, List.of())) {
            Path counters = Path.of(
                    "/tmp/hsperfdata_" + System.getProperty("user.name"),
                    "" + subject.child().pid());
            String text = Files.readString(counters, StandardCharsets.ISO_8859_1);
            try (RandomAccessFile file = new RandomAccessFile(counters.toFile(), "rw")) {
                file.seek(
                        text.indexOf(System.getProperty("java.version"), text.indexOf("java.property.java.version\0")));
                file.writeBytes("11");
            }
            assertRefused(subject, "runs on Java 11, and the agent needs 17 or newer");
        }
    }

    @Test
    void stoppedJvmIsRefusedAtOnce() throws Exception {
        try (Subject subject = Subject.start(Jdk.current(), directory, List.of())) {
            subject.child().signal("STOP");
            Path status = Path.of("/proc/" + subject.child().pid() + "/status");
            Console.patiently().until(() -> Files.readString(status).contains("(stopped)"));
            assertThatThrownBy(subject::console).hasMessageContaining("kill -CONT");
            subject.child().signal("CONT");
        }
    }

    @Test
    void processThatIsNoJvmIsLeftAlive() throws Exception {
        try (Child cat = Child.start(new ProcessBuilder("cat"), directory)) {
            assertThatThrownBy(() -> new ProgramDiscovery(directory.resolve("sockets")).resolve("" + cat.pid()))
                    .hasMessageContaining("is not a JVM");
            cat.send("alive");
            assertThat(cat.awaitLine("alive")).isEqualTo("alive");
        }
    }

    @Test
    void anotherUsersProcessGetsTheRemedy() throws Exception {
        assumeTrue(System.getProperty("user.name").equals("root") && Files.exists(Path.of("/usr/bin/setpriv")));
        try (Child cat = Child.start(new ProcessBuilder("/usr/bin/setpriv", "--reuid=65534", "cat"), directory)) {
            cat.send("running");
            cat.awaitLine("running");
            assertThatThrownBy(() -> new ProgramDiscovery(directory.resolve("sockets")).resolve("" + cat.pid()))
                    .hasMessageContainingAll("belongs to another user", "sudo -u");
        }
    }

    private static void assertRefused(Subject subject, String remedy) throws Exception {
        assertThatThrownBy(subject::console).hasMessageContaining(remedy);
        assertThat(subject.run("Shop total")).isEqualTo("20");
        assertThat(subject.child().output()).doesNotContain("Full thread dump");
        assertThat(subject.socketFiles()).isEmpty();
    }

    private static Path attachSocket(Subject subject) {
        return Path.of("/tmp/.java_pid" + subject.child().pid());
    }

    private static Program listed(ProgramDiscovery discovery, Subject subject) throws Exception {
        List<Program> found = discovery.programs().stream()
                .filter(program -> program.pid() == subject.child().pid())
                .toList();
        assertThat(found).hasSize(1);
        return found.get(0);
    }
}
