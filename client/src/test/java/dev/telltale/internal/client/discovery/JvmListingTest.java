package dev.telltale.internal.client.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** One real JVM, looked at in the way of each system. */
class JvmListingTest {
    @TempDir
    static Path counters;

    private static Child jvm;

    static final class Idle {
        public static void main(String[] arguments) throws IOException {
            System.out.println("ready");
            System.out.println(System.in.read());
        }
    }

    @BeforeAll
    static void start() throws Exception {
        jvm = Child.java(Jdk.current(), counters, List.of("-Dtelltale.name=idle"), Idle.class);
        jvm.awaitLine("ready");
        Files.copy(PerfData.directory().resolve("" + jvm.pid()), counters.resolve("" + jvm.pid()));
    }

    @AfterAll
    static void stop() {
        jvm.close();
    }

    /** Linux can be imitated only on Linux. */
    static Stream<OperatingSystem> systems() {
        return Stream.of(OperatingSystem.current(), OperatingSystem.MACOS, OperatingSystem.WINDOWS)
                .distinct();
    }

    @ParameterizedTest
    @MethodSource("systems")
    void aJvmIsListedAlthoughTheSystemCannotListProcesses(OperatingSystem system) {
        JvmListing listing = new JvmListing(system, counters, () -> {
            throw new RuntimeException("Cannot allocate memory");
        });

        assertThat(listing.programs()).extracting(Program::toString).containsExactly("idle (" + jvm.pid() + ")");
    }

    @ParameterizedTest
    @MethodSource("systems")
    void aProcessThatCannotBeReadDoesNotHideTheNextOne(OperatingSystem system) {
        ProcessHandle unreadable = proxy(ProcessHandle.class, (self, method, arguments) -> {
            throw new RuntimeException("Input/output error");
        });
        JvmListing listing = new JvmListing(
                system,
                counters.resolve("none"),
                () -> Stream.of(unreadable, jvm.process().toHandle()));

        assertThat(listing.programs()).extracting(Program::pid).containsExactly(jvm.pid());
    }

    @ParameterizedTest
    @EnumSource(names = {"MACOS", "WINDOWS"})
    void aJvmWithItsOwnLauncherIsKnownByItsCounters(OperatingSystem system) {
        Instant started = jvm.process().info().startInstant().orElseThrow();

        assertThat(new JvmProcess(ownLauncher(started), system, counters).isJvm())
                .isTrue();
        assertThat(new JvmProcess(ownLauncher(started), system, counters.resolve("none")).isJvm())
                .isFalse();
    }

    @ParameterizedTest
    @EnumSource(names = {"MACOS", "WINDOWS"})
    void aProcessThatGotTheKilledJvmsPidIsNotAJvm(OperatingSystem system) {
        assertThat(new JvmProcess(ownLauncher(Instant.now().plusSeconds(60)), system, counters).isJvm())
                .isFalse();
    }

    /** The child's pid, with another command and start time. */
    private static ProcessHandle ownLauncher(Instant started) {
        ProcessHandle.Info info =
                proxy(ProcessHandle.Info.class, (self, method, arguments) -> switch (method.getName()) {
                    case "command" -> Optional.of("/Applications/Shop.app/Contents/MacOS/shop");
                    case "startInstant" -> Optional.of(started);
                    default -> Optional.empty();
                });
        return proxy(
                ProcessHandle.class,
                (self, method, arguments) -> method.getName().equals("pid") ? jvm.pid() : info);
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(JvmListingTest.class.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
