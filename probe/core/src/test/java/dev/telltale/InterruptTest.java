package dev.telltale;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InterruptTest {
    @Test
    void interruptsCloseNeitherTheRecordingNorTheSocket(@TempDir Path directory) throws Exception {
        Path file = directory.resolve("run.telltale");
        List<String> options = List.of("-Dtelltale.record=" + file);
        try (Child program = Child.java(Jdk.current(), directory.resolve("sockets"), options, Interrupter.class)) {
            assertThat(program.awaitExit()).as(program::output).isZero();
            assertThat(program.output().lines()).containsExactly("interrupted=true listening=true");
        }

        assertThat(Files.readString(file, StandardCharsets.ISO_8859_1)).contains("the first event", "the last event");
    }

    public static final class Interrupter {
        private Interrupter() {}

        public static void main(String[] arguments) {
            Thread.currentThread().interrupt();
            EventType step = Telltale.event("work.step");
            step.with("note", "the first event").emit();
            Listener listener = Telltale.listen();
            boolean interrupted = Thread.interrupted();
            for (int i = 0; i < 20_000; i++) {
                step.emit();
                Thread.currentThread().getThreadGroup().interrupt();
            }
            step.with("note", "the last event").emit();
            System.out.println("interrupted=" + interrupted + " listening="
                    + listener.socket().filter(Files::exists).isPresent());
        }
    }
}
