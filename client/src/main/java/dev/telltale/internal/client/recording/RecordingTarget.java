package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Connection;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.Inlet;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.FrameDecoder;
import dev.telltale.internal.protocol.RecordingHeader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;

/** A recording on disk. */
public record RecordingTarget(Path file) implements Target {
    @Override
    public String label() {
        return String.valueOf(file.getFileName());
    }

    @Override
    public boolean isLive() {
        return false;
    }

    @Override
    public Feed open(Model model) throws ClientException {
        try (InputStream in = Files.newInputStream(file)) {
            if (RecordingHeader.version(in.readNBytes(RecordingHeader.BYTES)) != RecordingHeader.FORMAT_VERSION) {
                throw new ClientException(file + " is not a recording that this version can read.");
            }
        } catch (IOException e) {
            throw new ClientException(file + " cannot be read. Check its name and permissions.", e);
        }
        Reader reader = new Reader(this, model);
        Connection.daemon("telltale-recording", reader::read).start();
        return reader;
    }

    private static final class Reader implements Feed {
        private final RecordingTarget target;
        private final Model model;
        private final CompletableFuture<Status> ended = new CompletableFuture<>();
        private volatile double progress;
        private volatile boolean closed;

        Reader(RecordingTarget target, Model model) {
            this.target = target;
            this.model = model;
        }

        void read() {
            Status result;
            try (FileChannel channel = FileChannel.open(target.file()).position(RecordingHeader.BYTES)) {
                FrameDecoder decoder = FrameDecoder.forStream();
                Frame hello = decoder.take(channel);
                if (hello != null) {
                    try (Inlet inlet = model.open(hello.message())) {
                        for (Frame frame = decoder.take(channel);
                                frame != null && !closed;
                                frame = decoder.take(channel)) {
                            inlet.accept(frame);
                            progress = (double) channel.position() / channel.size();
                        }
                    }
                }
                result = new Status(Phase.ENDED, decoder.midFrame() ? "The recording is cut off." : "", 1);
            } catch (IOException e) {
                result = new Status(Phase.FAILED, "The recording is damaged: " + e.getMessage() + ".", progress);
            }
            ended.complete(result);
        }

        @Override
        public Target target() {
            return target;
        }

        @Override
        public Status status() {
            return ended.getNow(new Status(Phase.READING, "", progress));
        }

        @Override
        public CompletableFuture<Status> ended() {
            return ended.copy();
        }

        @Override
        public void close() {
            closed = true;
        }
    }
}
