package dev.telltale.internal.weaver.annotation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Event;
import dev.telltale.Telltale;
import dev.telltale.Traced;
import dev.telltale.internal.discovery.UnwovenWarning;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import kotlin.Unit;
import kotlinx.coroutines.Job;
import org.jetbrains.kotlin.cli.common.ExitCode;
import org.jetbrains.kotlin.cli.jvm.K2JVMCompiler;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles the sources in {@code resources/kotlin} with the real compiler, weaves them, and runs their scenarios. */
class KotlinTest {
    private static Path output;
    private static DirectoryWeaver.Report report;

    private final List<Event> endings = new CopyOnWriteArrayList<>();

    @BeforeAll
    static void compileAndWeave(@TempDir Path directory) throws Exception {
        output = directory;
        report = build("enable", "Suspending.kt", "Forwarding.kt");
        build("disable", "Forwarding.kt");
    }

    @BeforeEach
    void attach() {
        Telltale.attach("kotlin", "k.**", event -> {
            if (!event.name().endsWith(".start")) {
                endings.add(event);
            }
        });
    }

    @AfterEach
    void detach() {
        Telltale.detach("kotlin");
    }

    @Test
    void suspendFunctionIsOneSpanFromItsCallToItsResult() throws Exception {
        assertThat(run("oneCall")).containsExactly("v7");

        assertThat(tree()).containsExactly("k.leaf.stop in k.price.stop", "k.price.stop");
        assertThat(endings.get(1).metadata()).isEqualTo(Map.of("id", 7, "late", true, "result", "v7"));
        assertThat(endings.get(1).measurement("duration").longValue()).isGreaterThan(TimeUnit.MILLISECONDS.toNanos(25));
    }

    @Test
    void spansNestAcrossSuspensionsAndThreads() throws Exception {
        run("nested");

        assertThat(tree())
                .containsExactly(
                        "k.leaf.stop in k.open.stop",
                        "k.immediate.stop in k.open.stop",
                        "k.immediate.stop in k.open.stop",
                        "k.open.stop");
    }

    @Test
    void suspendedCallIsNoParentOfOtherCoroutinesOnItsThread() throws Exception {
        run("interleaved");

        assertThat(tree())
                .containsExactlyInAnyOrder(
                        "k.leaf.stop",
                        "k.leaf.stop in k.price.stop",
                        "k.leaf.stop in k.price.stop",
                        "k.price.stop",
                        "k.price.stop");
        assertThat(endings.stream().map(Event::traceId).distinct()).hasSize(3);
    }

    @Test
    void recursiveCallIsNotTakenForAResumptionAndOneShotHasTheResult() throws Exception {
        assertThat(run("recursive")).containsExactly("2 2");

        assertThat(tree())
                .containsExactly("k.down.stop in k.down.stop", "k.down.stop in k.down.stop", "k.down.stop", "k.shot");
        assertThat(endings.get(3).metadata()).isEqualTo(Map.of("result", 2));
    }

    @Test
    void tailCallStillResumesOnItsDispatcher() throws Exception {
        assertThat(run("tailCall")).containsExactly("same thread true");
        assertThat(tree()).containsExactly("k.tail.stop");
    }

    @Test
    void exceptionsAndCancellationEndTheSpanOnce() throws Exception {
        assertThat(run("failures")).containsExactly("gone", "gone");
        assertThat(tree()).containsExactly("k.fail.exception", "k.fail.exception", "k.forever.exception");
    }

    @Test
    void suspendFunctionsRunTheSameWhileTracingIsOff() throws Exception {
        detach();

        assertThat(run("oneCall")).containsExactly("v7");
        assertThat(run("recursive")).containsExactly("2 2");
    }

    @Test
    void memoizeKeepsResultsThatComeAfterASuspensionButNotFailures() throws Exception {
        assertThat(run("memoized"))
                .containsExactly(
                        "computed 1",
                        "got 1",
                        "got 1",
                        "computed 0",
                        "got null",
                        "computed 0",
                        "got null",
                        "computed 2",
                        "got s2",
                        "got s2");
    }

    @Test
    void adviceRunsOnceAndDoesNotSeeTheContinuation() throws Exception {
        assertThat(run("guarded")).containsExactly("checked [id] [7]", "got 7");
    }

    @Test
    void adviceThatActsAfterProceedIsWarnedOfAndCannotResumeTheCallerTwice() throws Exception {
        assertThat(report.warnings()).singleElement().asString().contains("@Replaced", "sample.Shop.replaced");

        List<String> log = run("replaced");
        assertThat(log.get(0)).contains("@Replaced", "return call.proceed()");
        assertThat(log.subList(1, log.size())).containsExactly("body ended", "caller ended");
    }

    @Test
    void tracingAndDecoratorsCompose() throws Exception {
        assertThat(run("layered")).containsExactly("checked [id] [3]", "got 3", "checked [id] [3]", "got 3");
        assertThat(tree()).containsExactly("k.leaf.stop in k.layers.stop", "k.layers.stop", "k.layers.stop");
    }

    @Test
    void callsThatOtherThreadsResumeEachEndOnce() throws Exception {
        assertThat(run("racing")).containsExactly("125250");
        assertThat(tree()).hasSize(1_000).containsOnly("k.leaf.stop in k.layers.stop", "k.layers.stop");
    }

    @ParameterizedTest
    @ValueSource(strings = {"enable", "disable"})
    void methodsThatTheCompilerAddsGiveNoSpans(String jvmDefault) throws Exception {
        try (URLClassLoader loader = loader(jvmDefault)) {
            loader.loadClass("forwarding.Forwarding").getMethod("everyEntry").invoke(null);
        }

        assertThat(endings.stream().map(event -> event.name().replace(".stop", " ") + event.metadata()))
                .containsExactly(
                        "k.top {}",
                        "k.greet {name=you}",
                        "k.greet {name=me}",
                        "k.later {id=1}",
                        "k.add {a=1, b=2}",
                        "k.add {a=1, b=2}",
                        "k.create {a=1}",
                        "k.create {a=1}",
                        "k.long {a=1, b=0}",
                        "k.short {a=1}",
                        "k.compare {}",
                        "k.point.move {}");
    }

    @Test
    void classesThatOnlyForwardAreNotReportedAsUnwoven() throws Exception {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        // Another test's load-time weaver may have turned the scan off.
        System.clearProperty("telltale.internal.unwoven");
        try (URLClassLoader loader = loader("enable")) {
            thread.setContextClassLoader(loader);
            assertThat(UnwovenWarning.describeAll()).isEmpty();
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    /** Each ending's name, with that of its parent's ending. */
    private List<String> tree() {
        return endings.stream()
                .map(event -> event.name()
                        + endings.stream()
                                .filter(parent -> event.parentId() != 0 && parent.spanId() == event.parentId())
                                .map(parent -> " in " + parent.name())
                                .findFirst()
                                .orElse(""))
                .toList();
    }

    private static List<String> run(String scenario) throws Exception {
        try (URLClassLoader loader = loader("enable")) {
            List<?> log = (List<?>)
                    loader.loadClass("sample.Suspending").getMethod(scenario).invoke(null);
            return log.stream().map(String::valueOf).toList();
        }
    }

    private static URLClassLoader loader(String jvmDefault) throws Exception {
        return new URLClassLoader(
                new URL[] {output.resolve(jvmDefault).toUri().toURL()}, KotlinTest.class.getClassLoader());
    }

    private static DirectoryWeaver.Report build(String jvmDefault, String... sources) throws Exception {
        Path classes = output.resolve(jvmDefault);
        List<Path> libraries = List.of(location(Traced.class), location(Unit.class), location(Job.class));
        List<String> arguments =
                new ArrayList<>(List.of("-no-stdlib", "-no-reflect", "-nowarn", "-jvm-default=" + jvmDefault));
        arguments.addAll(List.of("-d", classes.toString(), "-cp"));
        arguments.add(String.join(
                File.pathSeparator, libraries.stream().map(Path::toString).toList()));
        for (String source : sources) {
            arguments.add(
                    Path.of(KotlinTest.class.getResource("/kotlin/" + source).toURI())
                            .toString());
        }
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        ExitCode exit = new K2JVMCompiler()
                .exec(new PrintStream(messages, true, StandardCharsets.UTF_8), arguments.toArray(String[]::new));
        assertThat(exit).as(messages.toString(StandardCharsets.UTF_8)).isEqualTo(ExitCode.OK);
        DirectoryWeaver.Report woven = DirectoryWeaver.weave(classes, libraries, PurgePolicy.NOTHING, null);
        assertThat(woven.mistakes()).isEmpty();
        return woven;
    }

    private static Path location(Class<?> type) throws Exception {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
