package dev.telltale.internal.agent.start;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Asks {@code telltale run} whether it wants this JVM. A build passes the agent to every JVM that it starts, including
 * daemons. The JVM creates {@code PID.new} in the run's directory, and the console deletes it. If the JVM is wanted,
 * the console has first written its options to {@code PID.watch}. They come that way because each JVM prints the options that
 * it finds in its environment.
 */
final class LaunchHandshake {
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);

    private LaunchHandshake() {}

    /** The options, or null if the JVM is not wanted. That is also so if the run has ended, so that a JVM which is started later with the same options is left alone. */
    static @Nullable String ask(String runDirectory) {
        try {
            long pid = ProcessHandle.current().pid();
            Path question = Files.createFile(Path.of(runDirectory, pid + ".new"));
            long began = System.nanoTime();
            while (Files.exists(question) && System.nanoTime() - began < PATIENCE_NANOS) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
            }
            Path answer = Path.of(runDirectory, pid + ".watch");
            String options = Files.readString(answer);
            Files.delete(answer);
            return options;
        } catch (IOException | InvalidPathException notWanted) {
            return null;
        }
    }
}
