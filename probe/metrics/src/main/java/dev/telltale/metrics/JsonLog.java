package dev.telltale.metrics;

import dev.telltale.Handler;
import dev.telltale.internal.metrics.text.EventJson;
import dev.telltale.internal.metrics.text.Levels;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Writes each event as one line of JSON: {@code timestamp}, {@code name}, {@code level}, {@code thread}, {@code
 * measurements} and {@code metadata}; for a three-part name {@code app}, {@code type} and {@code action}; and in a span
 * {@code trace}, {@code span} and {@code parent}. Values are copied and secrets masked, as for a console.
 *
 * <pre>{@code
 * Telltale.attach("log", "shop.**", JsonLog.toLogger(System.getLogger("shop")));
 * Telltale.attach("file", "shop.**", JsonLog.toFile(Path.of("events.jsonl")).start());
 * }</pre>
 *
 * <p>An event's level is its metadata {@code level}; without that, error for a failure, else the level of its traced
 * method, else info.
 */
public final class JsonLog {
    private JsonLog() {}

    /** Logs on the emitting thread, at the event's level. */
    public static Handler toLogger(Logger logger) {
        return event -> {
            Level level = Levels.of(event);
            if (logger.isLoggable(level)) {
                logger.log(level, EventJson.line(event, level));
            }
        };
    }

    /**
     * Appends to a file in UTF-8, in batches, so that a slow disk does not delay the emitter. The file is opened for each
     * batch, so it may be rotated or deleted at any time.
     *
     * @throws IOException if it cannot be created or written now
     */
    public static BatchHandler.Builder<?> toFile(Path file) throws IOException {
        // Opening a pipe that nobody reads would wait for ever.
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new IOException(file + " is not a regular file. Choose another path.");
        }
        try {
            append(file, "");
        } catch (IOException e) {
            throw new IOException("Cannot write " + e.getMessage() + ". Choose another path.", e);
        }
        return BatchHandler.<String>of(
                        event -> EventJson.line(event, Levels.of(event)),
                        lines -> append(file, String.join("\n", lines) + "\n"))
                .size(1_000)
                .interval(Duration.ofMillis(200));
    }

    private static void append(Path file, String text) throws IOException {
        try (OutputStream out = new FileOutputStream(file.toFile(), true)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
    }
}
