package dev.telltale.internal.repl.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.repl.Till;
import dev.telltale.internal.testing.Child;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The command line as a process with no terminal: in pipes, scripts and an IDE's console. */
@DisabledOnOs(OS.WINDOWS)
class PipesTest extends WithRunningTill {
    @Test
    void aClosedPipeEndsAStreamQuietly() throws Exception {
        try (Child shell = launcher.bash("set -o pipefail; telltale tail till.beep --json | head -n 1")) {
            assertThat(shell.awaitExit()).isZero();
            assertThat(shell.output()).startsWith("{\"event\":\"till.beep\"").hasLineCount(1);
        }
    }

    @Test
    void aPipedScriptRunsToItsEndAndExitsWithItsWorstStatus() throws Exception {
        Files.writeString(
                directory.resolve("script"), "\ufeffnonsense\r\nprefixes till.sale\r\n", StandardCharsets.UTF_16LE);
        try (Child shell = launcher.bash("telltale --json < script 2> errors")) {
            assertThat(shell.awaitExit()).isEqualTo(2);
            assertThat(shell.output()).startsWith("{\"prefix\":\"till.sale\"").hasLineCount(1);
            assertThat(directory.resolve("errors")).content().contains("no command \"nonsense\"");
        }
    }

    @Test
    void inAnIdeConsoleEnterStopsAStream() throws Exception {
        try (Child console = launcher.bash("exec telltale")) {
            console.awaitLine("Enter also stops");
            console.send("tail till.beep");
            console.awaitLine("item=tea");
            console.send("");
            console.send("prefixes till.sale");
            console.awaitLine("PREFIX");
            console.send("quit");
            assertThat(console.awaitExit()).isZero();
        }
    }

    @Test
    void aCommandThatIsTerminatedStillGivesItsResult() throws Exception {
        try (Child attach = launcher.bash("exec telltale attach n till.beep count")) {
            attach.awaitLine("while this command runs");
            attach.signal("TERM");
            attach.awaitLine("CALLS");
        }
    }

    @Test
    void bashCompletesLiveNamesAndFields() throws Exception {
        try (Child shell = launcher.bash("""
                eval "$(telltale completion bash)"
                try() { COMP_LINE=$1; COMP_POINT=${#1}; _telltale telltale "$2"; printf '<%s>' "${COMPREPLY[@]}"; }
                try 'telltale -t till tail till.b' till.b
                try "telltale tree till.sale --where 'a = 1 or la" 'a = 1 or la'
                try 'telltale ps --' --
                """)) {
            shell.awaitExit();
            assertThat(shell.output()).isEqualTo("<till.beep ><a = 1 or lane><--json ><--target >");
        }
    }

    @Test
    void withNoWindowTheDemoGivesAReplAndStopsWithIt() throws Exception {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().put(Attributes.Name.MAIN_CLASS, Till.class.getName());
        manifest.getMainAttributes()
                .put(
                        Attributes.Name.CLASS_PATH,
                        Arrays.stream(System.getProperty("java.class.path").split(":"))
                                .map(entry -> Path.of(entry).toUri().toString())
                                .collect(Collectors.joining(" ")));
        try (OutputStream file = Files.newOutputStream(directory.resolve("shop.jar"))) {
            new JarOutputStream(file, manifest).close();
        }
        try (Child demo = launcher.bash("OPTIONS=-Dtelltale.demo=shop.jar exec telltale demo")) {
            demo.awaitLine("Here is the REPL instead.");
            ProcessHandle shop = demo.process().children().findFirst().orElseThrow();
            new ProcessBuilder("sh", "-c", "kill -INT " + shop.pid()).start().waitFor();
            demo.send("tail till.beep --count 10 --json");
            demo.send("exit");
            assertThat(demo.awaitExit()).isZero();
            assertThat(demo.output().split("\"program\":\"shop", -1)).hasSize(11);
            assertThat(shop.isAlive()).isFalse();
        }
    }
}
