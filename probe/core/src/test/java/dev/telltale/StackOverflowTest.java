package dev.telltale;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StackOverflowTest {
    /** In a fresh JVM, so that the overflow is the first failure that the probe meets. */
    @Test
    void anOverflowPassesThroughSpansAndBreaksNeitherTheProbeNorItsHandlers(@TempDir Path directory) throws Exception {
        List<String> options = List.of("-Dtelltale.record=" + directory.resolve("run.telltale"));
        try (Child program = Child.java(Jdk.current(), directory, options, Recursion.class)) {
            assertThat(program.awaitExit()).as(program::output).isZero();
            assertThat(program.output().lines())
                    .containsExactly("java.lang.StackOverflowError java.lang.StackOverflowError", "later ATTACHED");
        }
    }

    public static final class Recursion {
        private static final SpanType DEEP = Telltale.span("deep");

        private Recursion() {}

        public static void main(String[] arguments) {
            AtomicReference<Event> last = new AtomicReference<>();
            Telltale.attach("last", "**", last::set);
            try {
                recurse();
            } catch (Throwable thrown) {
                System.out.println(
                        thrown.getClass().getName() + " " + last.get().metadata("kind"));
            }
            DEEP.start().fail(new IllegalStateException("later"));
            System.out.println(last.get().metadata("reason") + " "
                    + Telltale.handlers("").get(0).state());
        }

        private static void recurse() {
            DEEP.run(span -> recurse());
        }
    }
}
