package dev.telltale.internal.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.example.causes.Stage;
import com.sun.net.httpserver.HttpServer;
import com.zaxxer.hikari.HikariDataSource;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.LiveTarget;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;

/**
 * Attaches to small programs that have no Telltale code. Each planted cause must be found with its line, and each healthy
 * look-alike must get no finding. Programs take turns on the installed JDKs, and several run at once. {@code -Dcauses=REGEX} chooses some.
 */
class CausesIT {
    private static final Path SOURCES = Path.of("src/test/java/com/example/causes");
    private static final Pattern MARK = Pattern.compile("// (\\w+): ([a-z-]+)$");
    private static final Pattern PROGRAM = Pattern.compile("^    static void (\\w+)\\(\\)");
    private static final int AT_ONCE = 3;

    /** As long as {@code doctor} watches at least. */
    private static final long WATCH_NANOS = TimeUnit.SECONDS.toNanos(4);

    /** These programs are slow only when requests meet. */
    private static final Set<String> CONCURRENT =
            Set.of("monitorInARequest", "connectionHeldOverARemoteCall", "tooFewPermits", "lockThatIsHeldBriefly");

    private static final ExecutorService BACKGROUND = Executors.newCachedThreadPool();
    private static final ExecutorService PROGRAMS = Executors.newFixedThreadPool(AT_ONCE);
    private static HttpServer service;

    @TempDir
    static Path directory;

    private record Mark(String rule, int line) {}

    @BeforeAll
    static void startSlowService() throws IOException {
        service = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        service.createContext("/", exchange -> {
            try (exchange) {
                // The delay is this service's behaviour. The test waits on nothing here.
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(
                        Long.parseLong(exchange.getRequestURI().getQuery())));
                exchange.sendResponseHeaders(204, -1);
            }
        });
        service.setExecutor(BACKGROUND);
        service.start();
    }

    @AfterAll
    static void stop() {
        service.stop(0);
        PROGRAMS.shutdownNow();
        BACKGROUND.shutdownNow();
    }

    @TestFactory
    List<DynamicTest> eachPlantedCauseIsFoundWithItsLine() throws IOException {
        Map<String, List<Mark>> marks = new LinkedHashMap<>();
        List<String> lines = Files.readAllLines(SOURCES.resolve("Planted.java"));
        for (int i = 0; i < lines.size(); i++) {
            Matcher mark = MARK.matcher(lines.get(i));
            if (mark.find()) {
                marks.computeIfAbsent(mark.group(1), name -> new ArrayList<>()).add(new Mark(mark.group(2), i + 1));
            }
        }
        assertThat(marks.keySet()).hasSizeGreaterThan(20).containsExactlyInAnyOrderElementsOf(programsIn("Planted"));
        return run("Planted", List.copyOf(marks.keySet()), (name, model) -> {
            Doctor doctor = new Doctor(model);
            await().atMost(Duration.ofSeconds(40))
                    .pollInterval(Duration.ofMillis(500))
                    .untilAsserted(() -> check(doctor.examine(), marks.get(name)));
        });
    }

    @TestFactory
    List<DynamicTest> healthyLookAlikesGetNoFinding() throws IOException {
        List<String> programs = programsIn("Healthy");
        assertThat(programs).hasSizeGreaterThan(10);
        return run("Healthy", programs, (name, model) -> {
            await().atMost(Child.PATIENCE).until(() -> model.profile().usage().sampledNanos() >= WATCH_NANOS);
            assertThat(new Doctor(model).examine()).extracting(Finding::message).isEmpty();
        });
    }

    /** One cause gives one finding, so there are no others. */
    private static void check(List<Finding> findings, List<Mark> marks) {
        String all = findings.stream()
                .map(finding -> finding.rule().id() + ": " + finding.message())
                .collect(Collectors.joining("\n"));
        List<Mark> expected =
                marks.stream().filter(mark -> !mark.rule.equals("holder")).toList();
        assertThat(findings).as(all).hasSameSizeAs(expected);
        for (Mark mark : expected) {
            assertThat(findings).as(all).anySatisfy(finding -> {
                assertThat(finding.rule().id()).isEqualTo(mark.rule);
                assertThat(finding.at()).isNotNull();
                assertThat(finding.at().file()).isEqualTo("Planted.java");
                // For a thread that waits to enter "synchronized", the interpreter gives the next line.
                boolean monitor = mark.rule.equals("deadlock") || mark.rule.equals("lock-contention");
                assertThat(finding.at().line()).isBetween(mark.line, mark.line + (monitor ? 1 : 0));
                assertThat(finding.costNanos() > 0).isEqualTo(!mark.rule.equals("error-rate"));
            });
        }
        marks.stream()
                .filter(mark -> mark.rule.equals("holder"))
                .forEach(mark -> assertThat(all).containsPattern("held by \\S+\\(Planted.java:" + mark.line + "\\)"));
    }

    private static List<String> programsIn(String type) throws IOException {
        return Files.readAllLines(SOURCES.resolve(type + ".java")).stream()
                .map(PROGRAM::matcher)
                .filter(Matcher::find)
                .map(found -> found.group(1))
                .toList();
    }

    private static List<DynamicTest> run(String type, List<String> programs, BiConsumer<String, Model> check) {
        List<Jdk> jdks = Jdk.all();
        List<DynamicTest> tests = new ArrayList<>();
        for (String name : programs) {
            if (!name.matches(System.getProperty("causes", ".*"))) {
                continue;
            }
            Jdk jdk =
                    name.endsWith("VirtualThreads") ? jdks.get(jdks.size() - 1) : jdks.get(tests.size() % jdks.size());
            Future<?> result = PROGRAMS.submit((Callable<Void>) () -> {
                if (!name.endsWith("VirtualThreads") || jdk.version() >= 21) {
                    watch(jdk, type, name, check);
                }
                return null;
            });
            tests.add(DynamicTest.dynamicTest(name + " on " + jdk, () -> {
                Assumptions.assumeTrue(
                        !name.endsWith("VirtualThreads") || jdk.version() >= 21, "Virtual threads need a newer JDK");
                try {
                    result.get();
                } catch (ExecutionException e) {
                    throw new AssertionError(
                            name + " on " + jdk + ": " + e.getCause().getMessage(), e.getCause());
                }
            }));
        }
        return tests;
    }

    private static void watch(Jdk jdk, String type, String name, BiConsumer<String, Model> check) throws Exception {
        Path home = Files.createDirectory(
                directory.resolve(name.substring(0, Math.min(12, name.length())) + name.length()));
        List<String> classPath = new ArrayList<>();
        for (Class<?> each : List.of(Stage.class, org.h2.Driver.class, HikariDataSource.class, Logger.class)) {
            classPath.add(Subject.place(each));
        }
        ProcessBuilder command = new ProcessBuilder(
                        jdk.java().toString(),
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-Xms256m",
                        "-Xmx256m",
                        "-Dsun.net.httpserver.nodelay=true",
                        "-cp",
                        String.join(File.pathSeparator, classPath),
                        Stage.class.getName(),
                        "com.example.causes." + type,
                        name,
                        Integer.toString(service.getAddress().getPort()))
                .directory(home.toFile());
        List<Future<?>> clients = new ArrayList<>();
        try (Subject subject = new Subject(Child.start(command, home.resolve("s")), home.resolve("s"));
                Workspace workspace = new Workspace()) {
            subject.child().awaitLine("ready");
            Target target = subject.target();
            try (Feed instruments = ((LiveTarget) target).browse(new Model())) {
                instruments.call("instrument", Map.of());
                workspace.add(target);
                Matcher port =
                        Pattern.compile("port (\\d+)").matcher(subject.child().output());
                for (int i = port.find() ? CONCURRENT.contains(name) ? 6 : 1 : 0; i > 0; i--) {
                    clients.add(BACKGROUND.submit(() -> sendRequests(port.group(1))));
                }
                if (!clients.isEmpty()) {
                    Model model = workspace.model();
                    await().atMost(Child.PATIENCE)
                            .until(() -> !model.traces().isEmpty()
                                    || !model.runningTraces(1).isEmpty());
                }
                check.accept(name, workspace.model());
            }
        } finally {
            clients.forEach(client -> client.cancel(true));
        }
    }

    private static void sendRequests(String port) {
        for (int i = 0; i < 5_000 && !Thread.currentThread().isInterrupted(); i++) {
            try {
                HttpURLConnection connection =
                        (HttpURLConnection) URI.create("http://127.0.0.1:" + port + "/orders/" + i)
                                .toURL()
                                .openConnection();
                connection.getInputStream().transferTo(OutputStream.nullOutputStream());
            } catch (IOException failedOrGone) {
                // One program fails every request, and all of them are ended at last.
            }
            // A user's pace, which leaves the processors to the programs.
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(25));
        }
    }
}
