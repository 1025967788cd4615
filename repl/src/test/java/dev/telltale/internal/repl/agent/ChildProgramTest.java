package dev.telltale.internal.repl.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.discovery.OperatingSystem;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ChildProgramTest {
    private static final int TERMINATED = 143;

    @TempDir
    Path directory;

    static final class ProgramWithHook {
        public static void main(String[] arguments) throws IOException, InterruptedException {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> new File(arguments[0]).mkdir()));
            System.out.println("ready");
            int status = System.in.read();
            if (status < 0) {
                // Process.destroy also closes the input, and the signal must be what ends this program.
                Thread.currentThread().join();
            }
            System.exit(status);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"LINUX", "MACOS"})
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "It sends a signal")
    void aRequestToStopRunsTheShutdownHooks(OperatingSystem system) throws Exception {
        try (Child child = start()) {
            new ChildProgram(child.process(), system).askToStop();

            assertThat(child.awaitExit()).isEqualTo(TERMINATED);
            assertThat(directory.resolve("hook")).exists();
        }
    }

    @Test
    void onWindowsTheProgramIsLeftToEndByItself() throws Exception {
        try (Child child = start()) {
            ChildProgram program = new ChildProgram(child.process(), OperatingSystem.WINDOWS);
            program.askToStop();
            child.send("A");
            Thread.currentThread().interrupt();

            assertThat(program.awaitExit()).isEqualTo('A');
            assertThat(directory.resolve("hook")).exists();
        } finally {
            Thread.interrupted();
        }
    }

    @Test
    void aBatchFileOnWindowsGetsTheUsersOptionsAndTheAgent() throws IOException {
        Path batch = Files.createFile(directory.resolve("mvn.cmd"));
        ProcessBuilder builder = new ProcessBuilder();
        builder.environment().clear();
        builder.environment().put("PATH", directory.toString());
        builder.environment().put("TELLTALE_SAVED_JAVA_TOOL_OPTIONS", "-Xms2g");

        ChildProgram.prepare(builder, List.of("mvn", "test"), "-javaagent:a.jar", OperatingSystem.WINDOWS);

        assertThat(builder.command()).containsExactly(batch.toString(), "test");
        assertThat(builder.environment())
                .containsOnlyKeys("PATH", "JAVA_TOOL_OPTIONS", "GRADLE_OPTS")
                .containsEntry("JAVA_TOOL_OPTIONS", "-Xms2g \"-javaagent:a.jar\"");
    }

    private Child start() throws Exception {
        Child child = Child.java(
                Jdk.current(),
                directory,
                List.of(),
                ProgramWithHook.class,
                directory.resolve("hook").toString());
        child.awaitLine("ready");
        return child;
    }
}
