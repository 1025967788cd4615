package dev.telltale.internal.client.jfr;

import dev.telltale.internal.client.encoding.FrameOutput;
import dev.telltale.internal.client.encoding.FrameSource;
import dev.telltale.internal.client.feed.ClientException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.jspecify.annotations.Nullable;

/** Reads a Flight Recorder file in one pass, through the JDK's reader, and gives it as one program's stream. */
public final class JfrReader implements FrameSource {
    private static final int EVENTS_BETWEEN_CHECKS = 4_096;

    private final Path file;
    private final JfrChunks chunks;
    private volatile double progress;
    private String caveats = "";

    /** @throws ClientException if the file is cut off or damaged at its very beginning */
    public JfrReader(Path file) throws ClientException {
        this.file = file;
        if (ModuleLayer.boot().findModule("jdk.jfr").isEmpty()) {
            throw new ClientException(
                    file
                            + " is a Flight Recorder file, and this Java lacks the module jdk.jfr. Set JAVA_HOME to a whole JDK.");
        }
        try {
            this.chunks = new JfrChunks(file);
        } catch (IOException e) {
            throw new ClientException(file + " cannot be read (" + e.getMessage() + "). Copy it again.", e);
        }
    }

    @Override
    public double progress() {
        return progress;
    }

    @Override
    public String caveats() {
        return caveats;
    }

    @Override
    public String read(FrameOutput output) throws ClientException {
        try {
            if (chunks.isWhole()) {
                return convert(file, output);
            }
            Path copy = Files.createTempFile("telltale-", ".jfr");
            copy.toFile().deleteOnExit();
            try {
                chunks.copyRepaired(copy);
                return (chunks.cutOffWarning() + " " + convert(copy, output)).strip();
            } finally {
                Files.deleteIfExists(copy);
            }
        } catch (IOException e) {
            throw new ClientException(file + " could not be read to its end (" + e.getMessage() + "). Try again.", e);
        }
    }

    private String convert(Path whole, FrameOutput output) throws IOException, ClientException {
        JfrSettings settings = new JfrSettings(file.getFileName().toString());
        JfrStacks stacks = new JfrStacks(settings);
        JfrTimeline timeline = new JfrTimeline(output, chunks, settings, stacks);
        boolean damaged;
        try (EventCursor events = new EventCursor(whole)) {
            JfrEventDecoder decoder = new JfrEventDecoder(settings, events::types);
            while (events.next(decoder, timeline.window())) {
                if (events.count % EVENTS_BETWEEN_CHECKS == 0) {
                    progress = Math.max(progress, chunks.shareBefore(events.timeNanos));
                    timeline.sendOldestIfFull();
                    if (output.isFull()) {
                        return "";
                    }
                }
            }
            damaged = events.damaged;
            if (damaged && events.count == 0) {
                throw new ClientException(file + " is a Flight Recorder file that is damaged before its first event."
                        + " Copy it again as a binary file, or record it again.");
            }
        }
        timeline.finish(damaged || !chunks.isWhole());
        caveats = JfrCaveats.of(settings, stacks);
        return damaged
                ? file + " is damaged. Only the events before the damage were read. Copy it again as a binary file."
                : "";
    }

    /** Goes through the events, and turns each way in which the JDK's reader fails on damage into the end of the file. */
    private static final class EventCursor implements AutoCloseable {
        private final Path file;
        private @Nullable RecordingFile events;
        long count;
        long timeNanos;
        boolean damaged;

        EventCursor(Path file) {
            this.file = file;
        }

        boolean next(JfrEventDecoder decoder, ObservationWindow window) {
            try {
                events = events == null ? new RecordingFile(file) : events;
                if (!events.hasMoreEvents()) {
                    return false;
                }
                RecordedEvent event = events.readEvent();
                timeNanos = JfrValues.nanos(event.getStartTime());
                decoder.decode(event, timeNanos, window::add);
                count++;
                return true;
            } catch (IOException | RuntimeException | InternalError | StackOverflowError | OutOfMemoryError e) {
                // A damaged length makes the reader ask for a huge array, and a damaged type makes it call itself.
                damaged = true;
                return false;
            }
        }

        /** The types that the file defines. Settings refer to them by number. */
        List<jdk.jfr.EventType> types() {
            try (RecordingFile second = new RecordingFile(file)) {
                return second.readEventTypes();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void close() throws IOException {
            if (events != null) {
                events.close();
            }
        }
    }
}
