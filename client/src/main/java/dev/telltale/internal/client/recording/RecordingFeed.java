package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.encoding.FrameSource;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.Model;
import java.util.concurrent.CompletableFuture;

/** A recording being read into a model. */
final class RecordingFeed implements Feed {
    private final RecordingTarget target;
    private final FrameSource reader;
    private final CompletableFuture<Status> ended = new CompletableFuture<>();
    private volatile boolean closed;

    RecordingFeed(RecordingTarget target, FrameSource reader) {
        this.target = target;
        this.reader = reader;
    }

    void read(Model model) {
        try {
            String warning;
            try (ModelSink sink = new ModelSink(model, () -> closed)) {
                warning = target.read(reader, sink);
            }
            ended.complete(new Status(Phase.ENDED, warning, 1, reader.caveats()));
        } catch (ClientException e) {
            fail(String.valueOf(e.getMessage()));
        } catch (RuntimeException | OutOfMemoryError e) {
            fail(String.valueOf(target.unexpected(e).getMessage()));
        }
    }

    @Override
    public Target target() {
        return target;
    }

    @Override
    public Status status() {
        return ended.getNow(new Status(Phase.READING, "", reader.progress()));
    }

    @Override
    public CompletableFuture<Status> ended() {
        return ended.copy();
    }

    @Override
    public void close() {
        closed = true;
    }

    private void fail(String message) {
        ended.complete(new Status(Phase.FAILED, message, reader.progress()));
    }
}
