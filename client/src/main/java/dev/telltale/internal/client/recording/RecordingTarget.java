package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.encoding.FrameSource;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.ProbeConnection;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.protocol.Durations;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;

/** A recording on disk, or a part of one. It may also be a Flight Recorder file, or OpenTelemetry's JSON. */
public record RecordingTarget(Path file, TimeRange range) implements Target {
    public static final String EXTENSION = ".telltale";

    public RecordingTarget(Path file) {
        this(file, TimeRange.ALL);
    }

    /**
     * The target for text such as {@code run.telltale@10s..20s}. It is empty unless what stands before the last
     * {@code @} is a file, and the whole text is not.
     *
     * @throws ClientException if what follows is no time range
     */
    public static Optional<RecordingTarget> narrowed(String text) throws ClientException {
        int at = text.lastIndexOf('@');
        try {
            if (at <= 0 || Files.exists(Path.of(text)) || !Files.isRegularFile(Path.of(text.substring(0, at)))) {
                return Optional.empty();
            }
        } catch (InvalidPathException noFile) {
            return Optional.empty();
        }
        return Optional.of(
                new RecordingTarget(Path.of(text.substring(0, at)), TimeRange.parse(text.substring(at + 1))));
    }

    @Override
    public String label() {
        return file.getFileName() + (range.equals(TimeRange.ALL) ? "" : "@" + range);
    }

    @Override
    public boolean isLive() {
        return false;
    }

    @Override
    public Feed open(Model model) throws ClientException {
        RecordingFeed feed = new RecordingFeed(this, FileFormats.open(file));
        ProbeConnection.daemon("telltale-recording", () -> feed.read(model)).start();
        return feed;
    }

    /** Turns an unexpected failure of the reading thread into an error for whoever waits for it. */
    ClientException unexpected(Throwable cause) {
        return new ClientException(
                file + " could not be read to its end (" + cause + "). It may be damaged: try a time range.", cause);
    }

    /** As {@link FrameSource#read}, for the range alone. */
    String read(FrameSource reader, FrameSink sink) throws ClientException {
        if (range.equals(TimeRange.ALL)) {
            return reader.read(sink);
        }
        TimeRangeSink narrower = new TimeRangeSink(range, sink);
        String warning = reader.read(narrower);
        if (narrower.reachedNanos() < range.fromNanos() && !sink.isFull()) {
            throw new ClientException(file + " lasts " + Durations.format(narrower.reachedNanos()) + ", so the range "
                    + range + " is past its end. Give an earlier one.");
        }
        return warning;
    }
}
