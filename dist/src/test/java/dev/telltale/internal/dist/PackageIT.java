package dev.telltale.internal.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import dev.telltale.internal.testing.Manual;
import dev.telltale.internal.testing.Tools;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The zip, unpacked under a path with spaces and started through a link, as a user with no checkout has it. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It runs the shell launcher")
class PackageIT {
    private static final Path PROBE = Checkout.jar("probe/core", "probe");

    @TempDir
    static Path home;

    @TempDir
    Path sockets;

    @TempDir
    Path project;

    @BeforeAll
    static void unpack() throws Exception {
        assumeTrue(Tools.areInstalled("unzip"), "unzip is not installed");
        Path zip = Checkout.ROOT.resolve("dist/target/telltale-" + Checkout.VERSION + ".zip");
        assertThat(new ProcessBuilder(
                                "unzip",
                                "-q",
                                zip.toString(),
                                "-d",
                                home.resolve("my tools").toString())
                        .start()
                        .waitFor())
                .isZero();
        Files.createSymbolicLink(
                Files.createDirectory(home.resolve("bin")).resolve("telltale"),
                Path.of("../my tools/telltale-" + Checkout.VERSION + "/telltale"));
    }

    @Test
    void itTellsItsVersionAndSaysNothingElse() throws Exception {
        assertThat(run("--version")).endsWith(Checkout.VERSION).hasLineCount(1);
    }

    @Test
    void theUsersJvmOptionsReachAProgramUnderRunAndNotTheConsole() throws Exception {
        compile("Options.java", """
                public class Options {
                    public static void main(String[] arguments) {
                        System.out.println(java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments());
                    }
                }""");
        String debugger = "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:0";
        ProcessBuilder command = command(
                "run", "--no-instrument", "--", Jdk.current().java().toString(), "-cp", project.toString(), "Options");
        command.environment()
                .putAll(Map.of(
                        "JAVA_TOOL_OPTIONS", "-XX:+UseG1GC " + debugger,
                        "JDK_JAVA_OPTIONS", "-Xms2g",
                        "_JAVA_OPTIONS", "-Dgreeting=\"good day\""));
        try (Child run = Child.start(command, sockets)) {
            assertThat(run.awaitExit()).as(run::output).isZero();
            assertThat(run.output()).containsOnlyOnce("Listening for transport");
            assertThat(run.awaitLine("[-")).contains("-XX:+UseG1GC", debugger, "-Xms2g", "-Dgreeting=good day");
        }
    }

    @Test
    void aBadJavaHomeIsNamedWithTheRemedy() throws Exception {
        ProcessBuilder command = command("ps");
        command.environment().put("JAVA_HOME", project.toString());
        try (Child launcher = Child.start(command, sockets)) {
            assertThat(launcher.awaitExit()).isEqualTo(1);
            assertThat(launcher.output()).contains("has no bin/java").hasLineCount(1);
        }
    }

    @Test
    void withNoDisplayTheDemoOpensInTheReplShowsItsProblemsAndStopsWithItsConsole() throws Exception {
        try (Child console = Child.start(command("demo"), sockets)) {
            console.awaitLine("REPL");
            ProcessHandle shop = console.process().children().findFirst().orElseThrow();

            // The REPL's model grows, so a slow machine only takes longer.
            await().atMost(Child.PATIENCE).untilAsserted(() -> {
                console.send("doctor --for 1s --json");
                console.send("level --json");
                console.awaitLine("{\"level\":");
                assertThat(console.output())
                        .contains("repeated-child", "slow-tail", "failed-handler")
                        .containsPattern("lock-contention.*Invoices.java:")
                        .containsPattern("pool-exhausted.*Reports.java:")
                        .containsPattern("cpu-hot-spot.*Recommendations.java:");
            });

            console.process().toHandle().destroyForcibly();
            await().atMost(Child.PATIENCE).until(() -> !Files.exists(sockets.resolve(shop.pid() + ".sock")));
        }
    }

    @Test
    void itAttachesToAJvmThatHasNeverHeardOfIt() throws Exception {
        compile("Plain.java", """
                public class Plain {
                    static int work(int n) { return n * 2; }
                    public static void main(String[] arguments) throws Exception {
                        System.out.println("ready");
                        while (true) Thread.sleep(work(10));
                    }
                }""");
        try (Child plain = java("-cp", project.toString(), "Plain")) {
            plain.awaitLine("ready");
            assertThat(run("-t", "" + plain.pid(), "trace", "Plain#work", "--result", "--count", "1", "--json"))
                    .contains("\"result\":20");
        }
    }

    @Test
    void theReadmesProgramIsWatchedFromTheClassPath() throws Exception {
        compile("Hello.java", Manual.javaBlocks("README.md").get(0), "-cp", PROBE.toString());
        assertGreets(java("-cp", project + File.pathSeparator + PROBE, "Hello"));
    }

    @Test
    void theReadmesProgramIsWatchedFromTheModulePath() throws Exception {
        Path descriptor =
                Files.writeString(project.resolve("module-info.java"), "module app { requires dev.telltale; }");
        compile(
                "Hello.java",
                "package app;" + Manual.javaBlocks("README.md").get(0),
                "-p",
                PROBE.toString(),
                descriptor.toString());
        assertGreets(java("-p", project + File.pathSeparator + PROBE, "-m", "app/app.Hello"));
    }

    @Test
    void theLibraryPagesSnippetsCompileAndRun() throws Exception {
        compile(
                "Tour.java",
                """
                import dev.telltale.*;
                import java.io.IOException;
                import java.time.Duration;
                import java.util.*;
                import java.util.concurrent.*;
                public class Tour {
                    static String key = "k";
                    static Map<String, String> headers = Map.of(), outgoing = new HashMap<>();
                    static CompletableFuture<String> future = CompletableFuture.completedFuture("");
                    static ExecutorService executor = ForkJoinPool.commonPool();
                    static String costlyReport() { return ""; }
                    static List<String> select() throws IOException { return List.of(); }
                    public static void main(String[] arguments) throws IOException {
                        Telltale.attach("all", "**", event -> System.out.println(event.name()));
                """ + String.join("", Manual.javaBlocks("docs/library.md")) + "}}",
                "-cp",
                PROBE.toString());
        try (Child tour = java("-cp", project + File.pathSeparator + PROBE, "Tour")) {
            assertThat(tour.awaitExit()).as(tour::output).isZero();
            assertThat(tour.output()).contains("shop.cache.hit", "shop.db.query.exception", "shop.import.stop");
        }
    }

    private void assertGreets(Child hello) throws Exception {
        try (hello) {
            await().atMost(Child.PATIENCE).until(() -> Files.exists(sockets.resolve(hello.pid() + ".sock")));
            Message tree = Message.parse(run("-t", "" + hello.pid(), "tree", "--count", "1", "--json"));
            assertThat(tree.text("name")).isEqualTo("hello.greet");
            assertThat(tree.object("metadata").text("name")).isEqualTo("world");
        }
    }

    private void compile(String file, String source, String... options) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(options));
        arguments.addAll(List.of(
                "-proc:none",
                "-d",
                project.toString(),
                Files.writeString(project.resolve(file), source).toString()));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
    }

    private Child java(String... arguments) throws IOException {
        ProcessBuilder command = new ProcessBuilder(Jdk.current().java().toString());
        command.command().addAll(List.of(arguments));
        return Child.start(command, sockets);
    }

    private String run(String... arguments) throws Exception {
        try (Child console = Child.start(command(arguments), sockets)) {
            assertThat(console.awaitExit()).as(console::output).isZero();
            return console.output();
        }
    }

    private ProcessBuilder command(String... arguments) {
        ProcessBuilder command =
                new ProcessBuilder(home.resolve("bin/telltale").toString()).directory(sockets.toFile());
        command.command().addAll(List.of(arguments));
        command.environment().keySet().removeIf(name -> name.endsWith("DISPLAY") || name.startsWith("XDG_"));
        command.environment().put("HOME", home.toString());
        command.environment().put("JAVA_HOME", Jdk.current().home().toString());
        return command;
    }
}
