package dev.telltale.internal.client.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class OperatingSystemTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @EnumSource
    void onlyASystemWithSignalsStartsAShellToIgnoreCtrlC(OperatingSystem system) {
        assertThat(system.ignoringCtrlC(List.of("java", "a b")))
                .startsWith(system == OperatingSystem.WINDOWS ? "java" : "/bin/sh")
                .endsWith("java", "a b");
    }

    @ParameterizedTest
    @CsvSource({
        "Linux, true, LINUX, true",
        "Linux, false, OTHER_UNIX, true",
        "FreeBSD, true, OTHER_UNIX, true",
        "Mac OS X, false, MACOS, false",
        "Windows 11, false, WINDOWS, false"
    })
    void theSystemIsKnownByItsName(String name, boolean hasProc, OperatingSystem expected, boolean needsX) {
        assertThat(OperatingSystem.of(name, hasProc)).isEqualTo(expected);
        assertThat(expected.needsXDisplay()).isEqualTo(needsX);
    }

    @ParameterizedTest
    @CsvSource({
        "LINUX, java, true",
        "LINUX, /opt/jdk/bin/java (deleted), true",
        "LINUX, /opt/jdk/bin/javac, false",
        "MACOS, /Library/Java/Home/bin/java, true",
        "MACOS, ./run-java, false",
        "WINDOWS, C:\\Program Files\\jdk\\bin\\JAVA.EXE, true",
        "WINDOWS, javaw, true",
        "WINDOWS, java.cmd, false"
    })
    void theJdksLauncherIsRecognised(OperatingSystem system, String command, boolean expected) {
        assertThat(system.isJavaLauncher(command)).isEqualTo(expected);
    }

    @Test
    void windowsFindsABatchFileOnThePathAndProtectsItsArguments() throws IOException {
        Files.createFile(directory.resolve("mvn"));
        String batch = Files.createFile(directory.resolve("mvn.cmd")).toString();
        Map<String, String> environment = Map.of("Path", "missing;;\"" + directory + "\"", "PATHEXT", ".EXE;.CMD");

        assertThat(OperatingSystem.WINDOWS.commandLine(List.of("mvn", "test", "-Durl=a&b"), environment))
                .containsExactly(batch, "test", "\"-Durl=a&b\"");
        assertThat(OperatingSystem.WINDOWS.commandLine(List.of("mvn.cmd"), environment))
                .containsExactly(batch);
        assertThat(OperatingSystem.WINDOWS.commandLine(
                        List.of(directory.resolve("mvn").toString()), Map.of()))
                .containsExactly(batch);
        assertThat(OperatingSystem.WINDOWS.commandLine(List.of("absent", "a&b"), environment))
                .containsExactly("absent", "a&b");
    }

    @ParameterizedTest
    @EnumSource(names = "WINDOWS", mode = EnumSource.Mode.EXCLUDE)
    void otherSystemsStartTheCommandAsItWasTyped(OperatingSystem system) throws IOException {
        Files.createFile(directory.resolve("mvn.cmd"));

        assertThat(system.commandLine(List.of("mvn", "a&b"), Map.of("PATH", directory.toString())))
                .containsExactly("mvn", "a&b");
    }
}
