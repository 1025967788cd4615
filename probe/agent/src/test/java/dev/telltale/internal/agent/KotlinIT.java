package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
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
import org.junit.jupiter.params.provider.EnumSource;

/** Traces the suspend functions of {@code Prices.kt} and {@code Orders.kt}, which are compiled once, against the old libraries. */
@ParameterizedClass
@EnumSource(LibraryAge.class)
class KotlinIT {
    private static final long DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final String ORDERS = "Orders#request Orders#step Orders#blocking Orders#query";
    private static final String[] LIBRARIES = {
        "org.jetbrains.kotlin:kotlin-stdlib:1.9.20:2.4.21",
        "org.jetbrains.kotlinx:kotlinx-coroutines-core-jvm:1.7.3:1.11.0"
    };

    @TempDir
    static Path classes;

    private static Subject subject;

    @Parameter
    LibraryAge age;

    private Console console;

    @BeforeParameterizedClassInvocation
    static void start(LibraryAge age, @TempDir Path directory) throws Exception {
        if (!classes.resolve("com").toFile().exists()) {
            compile(String.join(File.pathSeparator, LibraryAge.OLD.classPath(LIBRARIES)), directory);
        }
        List<String> classPath = new ArrayList<>(age.classPath(LIBRARIES));
        classPath.add(classes.toString());
        subject = age.start(directory, classPath);
        subject.run("Concurrent start");
    }

    @AfterParameterizedClassInvocation
    static void theAgentLeavesWhileATracedCallIsSuspended() throws Exception {
        try (Subject last = subject;
                Console console = last.console()) {
            console.trace(ORDERS);
            last.run("Concurrent suspendForEver");
            LibraryAge.assertAgentLeavesNothing(last, console);
        }
    }

    @BeforeEach
    void connect() throws Exception {
        console = subject.console();
    }

    @AfterEach
    void disconnect() throws Exception {
        try (Console last = console) {
            assertThat(IntegrationFaultIT.faults(last)).isEmpty();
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

    @Test
    void concurrentRequestsKeepTheirOwnQueriesInEveryWayOfSuspending() throws Exception {
        int requests = 300;
        console.trace(ORDERS, "args", true);

        subject.run("Concurrent everyWay " + requests);
        List<SpanNode> roots = console.roots(2 * requests);
        assertThat(roots).hasSize(2 * requests);
        for (SpanNode root : roots) {
            if (root.name().endsWith("query")) {
                assertThat(number(root)).as("a query with no parent").isEqualTo(-1L);
            } else {
                assertThat(root.children())
                        .extracting(KotlinIT::number)
                        .hasSize(15)
                        .containsOnly(number(root));
            }
        }
    }

    @Test
    void aCallerGoesOnInItsOwnSpanAfterATracedCalleeHasEnded() throws Exception {
        console.trace(ORDERS);

        subject.run("Concurrent nested");
        subject.run("Concurrent blocking");
        assertThat(console.outlines(2))
                .containsExactly(
                        "Orders.request(Orders.step(Orders.query Orders.query) Orders.query Orders.query)",
                        "Orders.blocking(Orders.query)");
    }

    @Test
    void aFilterStillHoldsBackAFunctionThatLaunchesCoroutines() throws Exception {
        console.trace("Orders#blocking Prices#fetch", "where", "result = price-1");

        subject.run("Concurrent blocking");
        subject.run("Coroutines fetch");
        assertThat(console.outlines(1)).containsExactly("Prices.fetch");
    }

    @Test
    void aConsumerThatARequestLaunchedIsNotThatRequests() throws Exception {
        console.trace(ORDERS);

        subject.run("Concurrent consumers");
        assertThat(console.outlines(4))
                .containsExactly(
                        "Orders.request(Orders.query)", "Orders.request(Orders.query)", "Orders.query", "Orders.query");
    }

    @Test
    void aLoopThatARequestLeftBehindSoonLeavesItsTrace() throws Exception {
        console.trace(ORDERS, "args", true);

        subject.run("Concurrent loop");
        assertThat(console.roots(25))
                .filteredOn(root -> root.name().endsWith("query") && root.parentId() == 0)
                .extracting(KotlinIT::number)
                .contains(16L, 39L);
    }

    private static Object number(SpanNode span) {
        return ((Map<?, ?>) span.field("args")).get("n");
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
                "-api-version",
                "2.0",
                "-cp",
                kotlin,
                "-d",
                classes.toString(),
                source.toString(),
                source.resolveSibling("Orders.kt").toString())) {
            assertThat(compiler.awaitExit()).as(compiler::output).isZero();
        }
    }
}
