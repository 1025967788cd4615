package dev.telltale.internal.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The shell launcher in a checkout. A script stands in for Maven, and links to the package that is already built. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It runs the shell launcher")
class LauncherIT {
    private static final String NAME = "telltale-" + Checkout.VERSION;

    @TempDir
    Path checkout;

    @BeforeEach
    void makeCheckout() throws IOException {
        Files.copy(Checkout.ROOT.resolve("telltale"), checkout.resolve("telltale"), StandardCopyOption.COPY_ATTRIBUTES);
        Files.writeString(checkout.resolve("pom.xml"), "  <version>" + Checkout.VERSION + "</version>\n");
        Files.createDirectory(checkout.resolve("bin"));
        script("mvn", """
                echo "${JAVA_TOOL_OPTIONS-}|${JDK_JAVA_OPTIONS-}|${_JAVA_OPTIONS-}" >> builds
                mkdir -p dist/target && /bin/ln -s '%s' dist/target/ && touch dist/target/%s.zip
                """.formatted(Checkout.ROOT.resolve("dist/target").resolve(NAME), NAME));
        // As in Git Bash, where a link to something that does not exist cannot be made.
        script("ln", "exit 1");
    }

    @Test
    void theFirstBuildGetsOnlyTheUsersOptionsForDownloads() throws Exception {
        String output = launch(
                Map.of(
                        "JAVA_TOOL_OPTIONS", "-XX:+UseG1GC -Dhttps.proxyHost=proxy.invalid -javaagent:missing.jar",
                        "JDK_JAVA_OPTIONS", "-Xms2g -Djavax.net.ssl.trustStore=\"/my certs/store\"",
                        "_JAVA_OPTIONS", "-agentlib:missing"),
                "--version");

        assertThat(output).endsWith("telltale " + Checkout.VERSION);
        assertThat(checkout.resolve("builds"))
                .hasContent("-Dhttps.proxyHost=proxy.invalid -Djavax.net.ssl.trustStore=\"/my certs/store\" ||");
    }

    @Test
    void aBuildWaitsForALivingBuilderAndTakesOverFromADeadOne() throws Exception {
        Path lock = Files.createDirectory(checkout.resolve("target")).resolve("build.lock");
        script("sleep", "echo waiting; read -r line || :");
        try (Child builder = Child.start(new ProcessBuilder("cat"), checkout)) {
            Files.writeString(lock, builder.pid() + "\n");
            try (Child launcher = Child.start(command(Map.of(), "--version"), checkout)) {
                launcher.awaitLine("waiting");
                assertThat(lock).hasContent("" + builder.pid());
                assertThat(checkout.resolve("builds")).doesNotExist();

                builder.process().destroyForcibly().waitFor();
                launcher.process().getOutputStream().close();
                assertThat(launcher.awaitExit()).as(launcher::output).isZero();
            }
        }
        assertThat(checkout.resolve("builds")).exists();
        assertThat(lock).doesNotExist();
    }

    @Test
    void anEmptyLockFromAKilledBuilderIsRemoved() throws Exception {
        Files.createFile(Files.createDirectory(checkout.resolve("target")).resolve("build.lock"));
        script("sleep", "");

        assertThat(launch(Map.of(), "--version")).endsWith(Checkout.VERSION);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-XX:+UseParallelGC -Xms2g", "-Xmx64m"})
    void aCollectorOrHeapSizeInTelltaleOptsReplacesOurs(String options) throws Exception {
        // The JVM starts with the options for each mode, and -version ends it before the console does anything.
        for (String mode : List.of("ui", "ps")) {
            assertThat(launch(Map.of("TELLTALE_OPTS", options + " -XX:+PrintCommandLineFlags -version"), mode))
                    .contains(
                            options.contains("-Xms2g")
                                    ? List.of("-XX:+UseParallelGC", "-XX:InitialHeapSize=2147483648")
                                    : List.of("-XX:MaxHeapSize=67108864"));
        }
    }

    /** The last two columns are a native library, and the bytes in its header that name the processor. */
    @ParameterizedTest
    @CsvSource({
        "Linux, amd64, libglass.so, 3e00",
        "Linux, aarch64, libglass.so, b700",
        "Mac OS X, x86_64, libglass.dylib, cffaedfe07000001",
        "Mac OS X, aarch64, libglass.dylib, cffaedfe0c000001",
        "Windows 11, amd64, glass.dll, 504500006486"
    })
    void theWindowGetsTheJavaFxOfItsJvm(String system, String processor, String library, String mark) throws Exception {
        script("java", """
                case $1 in
                  -XshowSettings*) printf '    os.arch = %s\\r\\n    os.name = %s\\r\\n' >&2 ;;
                  -version) echo 'openjdk version "17.0.1"' >&2 ;;
                  *) printf '%%s\\n' "$@" ;;
                esac
                """.formatted(processor, system));
        Map<String, String> variables = Map.of("JAVA_HOME", checkout.toString());

        List<String> arguments = launch(variables, "ui").lines().toList();

        String classPath = arguments.get(arguments.indexOf("-cp") + 1);
        Path folder = Path.of(classPath.substring(classPath.indexOf(':') + 1)).getParent();
        try (JarFile graphics = new JarFile(folder.resolve("javafx-graphics-" + folder.getFileName() + ".jar")
                .toFile())) {
            byte[] header =
                    graphics.getInputStream(graphics.getEntry(library)).readNBytes(library.endsWith(".dll") ? 512 : 20);
            assertThat(HexFormat.of().formatHex(header)).contains(mark);
        }
        assertThat(launch(variables, "ps")).doesNotContain("javafx", "lib/mcp");
    }

    @Test
    void bothLaunchersNameTheSameOptionsAndVariables() throws IOException {
        assertThat(optionsIn("telltale.cmd")).containsExactlyInAnyOrderElementsOf(optionsIn("telltale"));
    }

    /** Without the class-data archives, which only the shell launcher keeps. */
    private static List<String> optionsIn(String launcher) throws IOException {
        return Pattern.compile("-XX:\\w+=\\d+|-XX:-\\w+|-Xm[snx]\\d+m|-Xlog:\\w+|-D[a-z.]{5,}|Use\\w+GC|TELLTALE_\\w+")
                .matcher(Files.readString(Checkout.ROOT.resolve(launcher)))
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
    }

    private void script(String name, String text) throws IOException {
        Path file = Files.writeString(checkout.resolve("bin").resolve(name), "#!/bin/sh\n" + text);
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    private String launch(Map<String, String> variables, String argument) throws Exception {
        try (Child launcher = Child.start(command(variables, argument), checkout)) {
            assertThat(launcher.awaitExit()).as(launcher::output).isZero();
            return launcher.output();
        }
    }

    private ProcessBuilder command(Map<String, String> variables, String argument) {
        ProcessBuilder command = new ProcessBuilder(checkout.resolve("telltale").toString(), argument);
        Map<String, String> environment = command.environment();
        environment.put("PATH", checkout.resolve("bin") + File.pathSeparator + environment.get("PATH"));
        environment.put("JAVA_HOME", Jdk.current().home().toString());
        // Nothing can be written there, which saves the time that a class-data archive takes.
        environment.put("XDG_CACHE_HOME", checkout.resolve("pom.xml").toString());
        environment.putAll(variables);
        return command;
    }
}
