package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.File;
import java.io.IOException;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExitTest extends Fixture {
    /** Starts everything that has a thread, closes nothing, and returns from main. */
    static final class Program {
        public static void main(String[] arguments) throws IOException {
            Duration never = Duration.ofHours(1);
            Duration patience = Duration.ofMinutes(1);
            Path file = Path.of(arguments[0]);
            Metric.counter("e.x").register();
            Prometheus.serve(0);
            Poller.every(never).jvm().start();
            StatsD.udp("127.0.0.1", Integer.parseInt(arguments[1]))
                    .interval(never)
                    .start();
            BatchHandler log =
                    JsonLog.toFile(file).interval(never).deadline(patience).start();
            Telltale.attach(
                    "log", "e.x", AsyncHandler.calling(log).deadline(patience).start());
            Telltale.attach(
                    "hangs",
                    "e.x",
                    BatchHandler.of(batch -> new Semaphore(0).acquireUninterruptibly())
                            .deadline(Duration.ofMillis(50))
                            .start());
            try {
                StatsD.unix(file.resolveSibling("socket"));
            } catch (IllegalStateException e) {
                System.out.println(e.getMessage());
            }
            for (int i = 0; i < 500; i++) {
                Telltale.event("e.x").emit();
            }
        }
    }

    @ParameterizedTest
    @MethodSource("dev.telltale.internal.testing.Jdk#all")
    void withoutTheOptionalLibraryAProgramExitsByItselfAndItsLastEventsArrive(Jdk jdk, @TempDir Path folder)
            throws Exception {
        DatagramSocket receiver = closing(new DatagramSocket(0, LOOPBACK));
        Path file = folder.resolve("events");
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.contains("junixsocket"))
                .collect(Collectors.joining(File.pathSeparator));
        Child program = closing(Child.start(
                new ProcessBuilder(
                        jdk.java().toString(),
                        "-cp",
                        classPath,
                        Program.class.getName(),
                        file.toString(),
                        "" + receiver.getLocalPort()),
                folder));

        assertThat(program.awaitExit()).as(program.output()).isZero();
        assertThat(program.output()).contains("needs junixsocket-common");
        assertThat(Files.readAllLines(file)).hasSize(500);
        assertThat(StatsdTest.next(receiver)).isEqualTo("e.x:500|c");
    }
}
