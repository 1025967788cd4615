package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.subject.Main;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Traces the suspend functions of {@code Prices.kt}, which is compiled once for all JDKs. */
@ParameterizedClass
@MethodSource("dev.telltale.internal.testing.Jdk#all")
class KotlinIT {
    private static final long DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    @TempDir
    static Path classes;

    private static Subject subject;

    @Parameter
    Jdk jdk;

    private Console console;

    @BeforeParameterizedClassInvocation
    static void start(Jdk jdk, @TempDir Path directory) throws Exception {
        String kotlin = Subject.place(Class.forName("kotlin.Unit"))
                + File.pathSeparator
                + Subject.place(Class.forName("kotlinx.coroutines.Job"));
        if (!classes.resolve("com").toFile().exists()) {
            compile(kotlin, directory);
        }
        String classPath = String.join(File.pathSeparator, Subject.place(Main.class), classes.toString(), kotlin);
        Path sockets = directory.resolve("sockets");
        ProcessBuilder program = new ProcessBuilder(
                jdk.java().toString(), "-XX:TieredStopAtLevel=1", "-cp", classPath, Main.class.getName());
        subject = new Subject(Child.start(program, sockets), sockets);
        subject.child().awaitLine("ready");
    }

    @AfterParameterizedClassInvocation
    static void stop() throws InterruptedException {
        subject.close();
    }

    @BeforeEach
    void connect() throws Exception {
        console = subject.console();
    }

    @AfterEach
    void disconnect() throws Exception {
        try (Console last = console) {
            last.call("untrace");
            assertThat(last.call("agent.status").text("fault")).isEmpty();
        }
    }

    @Test
    void suspendFunctionIsOneSpanToItsEndWithWhatItCallsAfterResuming() throws Exception {
        console.trace("com.example.subject.Prices*#*", "args", true, "result", true);

        assertThat(subject.run("Coroutines fetch")).isEqualTo("price-1");
        List<SpanNode> roots = console.roots(1);
        assertThat(roots).extracting(Console::outline).containsExactly("Prices.fetch(Prices.round)");
        assertThat(roots.get(0).durationNanos()).isGreaterThanOrEqualTo(2 * DELAY_NANOS);
        assertThat(roots.get(0).field("args")).isEqualTo(Map.of("id", 1L));
        assertThat(roots.get(0).field("result")).isEqualTo("price-1");
    }

    @Test
    void failureAfterASuspensionFailsTheSpanAndReachesTheCaller() throws Exception {
        console.trace("Prices#broken");

        assertThat(subject.run("Coroutines broken")).isEqualTo("no price");
        assertThat(console.roots(1)).extracting(span -> span.field("reason")).containsExactly("no price");
    }

    @Test
    void immediateRecursiveOpenAndTopLevelFunctionsCountOnceForEachCall() throws Exception {
        console.trace("Prices#* Stock#count PricesKt#topLevel");

        assertThat(subject.run("Coroutines shapes")).isEqualTo("[7, 2, 3, 9]");
        assertThat(console.outlines(4))
                .containsExactly(
                        "Prices.cached",
                        "Prices.countDown(Prices.countDown(Prices.countDown))",
                        "Stock.count(Prices.round)",
                        "PricesKt.topLevel");
    }

    @Test
    void functionThatEndsInASuspendingCallStaysOnItsDispatcher() throws Exception {
        console.trace("Prices#pause");

        assertThat(subject.run("Coroutines threadAfterPause")).isEqualTo("own");
        assertThat(console.roots(1).get(0).durationNanos()).isGreaterThanOrEqualTo(DELAY_NANOS);
    }

    @Test
    void filterSeesTheWholeCallAndDepthFollowsItAfterResuming() throws Exception {
        console.trace("Prices#fetch Prices#cached", "where", "result = price-1", "depth", 1);

        subject.run("Coroutines shapes");
        subject.run("Coroutines fetch");
        assertThat(console.outlines(1)).containsExactly("Prices.fetch(Prices.round)");
    }

    @Test
    void continuationsLambdasAndReferencesDoNotShowAMaskedArgument() throws Exception {
        console.trace("Prices#login Prices#audit", "args", true);

        subject.run("Coroutines login");
        SpanNode login = console.roots(1).get(0);
        assertThat(login.field("args")).isEqualTo(Map.of("user", "bob", "password", "<masked>"));
        assertThat(String.valueOf(login.children().get(0).field("args")))
                .contains("length=", "source=")
                .doesNotContain("hunter2");
    }

    private static void compile(String kotlin, Path directory) throws Exception {
        Path source = Path.of(KotlinIT.class.getResource("Prices.kt").toURI());
        try (Child compiler = Child.java(
                Jdk.current(),
                directory,
                List.of("-XX:TieredStopAtLevel=1", "-Xms256m"),
                org.jetbrains.kotlin.cli.jvm.K2JVMCompiler.class,
                "-no-stdlib",
                "-no-reflect",
                "-cp",
                kotlin,
                "-d",
                classes.toString(),
                source.toString())) {
            assertThat(compiler.awaitExit()).as(compiler::output).isZero();
        }
    }
}
