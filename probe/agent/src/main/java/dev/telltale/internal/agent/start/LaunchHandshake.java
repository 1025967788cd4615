package dev.telltale.internal.agent.start;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Asks {@code telltale run} whether it wants this JVM. A build passes the agent to every JVM that it starts, including
 * daemons. The JVM creates {@code PID.new} in the run's directory, and the console renames it to {@code PID.watch} or
 * deletes it.
 */
final class LaunchHandshake {
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);

    private LaunchHandshake() {}

    /** False also if the run has ended, so that a JVM which is started later with the same options is left alone. */
    static boolean isWanted(String runDirectory) {
        try {
            long pid = ProcessHandle.current().pid();
            Path question = Files.createFile(Path.of(runDirectory, pid + ".new"));
            long began = System.nanoTime();
            while (Files.exists(question) && System.nanoTime() - began < PATIENCE_NANOS) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
            }
            return Files.deleteIfExists(Path.of(runDirectory, pid + ".watch"));
        } catch (IOException | InvalidPathException runHasEnded) {
            return false;
        }
    }
}
