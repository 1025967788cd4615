package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.ProbeConnection;
import dev.telltale.internal.client.model.FrameIngester;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.protocol.Frame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Watches JVMs from their first instruction. Their frames go to a model, for the findings at the end, and to one file until
 * that is full. It is thread-safe.
 */
public final class LaunchRecorder implements AutoCloseable {
    private static final long MAX_BYTES = 64 << 20;

    private final Model model = new Model();
    private final Map<Path, ProbeConnection> connections = new ConcurrentHashMap<>();
    private final Set<Path> streaming = ConcurrentHashMap.newKeySet();
    private final @Nullable Path path;
    private final long maxNanos;
    private final long began = System.nanoTime();
    private @Nullable NewFile file;
    private @Nullable RecordingWriter writer;
    private long bytes;
    private int programs;
    private boolean whole;

    /**
     * @param path the file, which is created when the first JVM connects; null for none
     * @param maxNanos for how long frames go to the file
     */
    public LaunchRecorder(@Nullable Path path, long maxNanos) {
        this.path = path;
        this.maxNanos = maxNanos;
        this.whole = path != null;
    }

    public Model model() {
        return model;
    }

    /** Connects to a JVM, unless it is connected. Returns false if its socket does not accept connections yet. */
    public boolean follow(Path socket) throws ClientException, InterruptedException {
        if (streaming.contains(socket)) {
            return true;
        } else if (!Files.exists(socket)) {
            return false;
        }
        streaming.add(socket);
        try {
            connections.put(
                    socket,
                    ProbeConnection.open(
                            socket, ProbeConnection.Mode.SAMPLE, ProbeConnection.PATIENCE, new Input(socket)));
            return true;
        } catch (ClientException e) {
            if (e.getCause() instanceof IOException) {
                return false;
            }
            throw e;
        }
    }

    /** Whether any JVM is still sending. */
    public boolean isStreaming() {
        return !streaming.isEmpty();
    }

    /** The file, if it has everything that the model has. Ask after {@link #close}. */
    public synchronized Optional<Path> wholeRecording() {
        return Optional.ofNullable(path).filter(written -> whole && programs > 0);
    }

    /** Stops watching, and completes the file. */
    @Override
    public void close() {
        connections.values().forEach(ProbeConnection::close);
        long closing = System.nanoTime();
        while (isStreaming() && System.nanoTime() - closing < ProbeConnection.PATIENCE.toNanos()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
        }
        finishFile();
    }

    private synchronized int nextProgram() {
        if (programs == 0 && path != null) {
            try {
                Files.deleteIfExists(path);
                file = NewFile.create(path, false);
                writer = new RecordingWriter(file.stream());
            } catch (IOException | ClientException cannotWrite) {
                // The model is saved at the end instead, and that says why it fails.
                whole = false;
            }
        }
        return programs++;
    }

    private synchronized void write(int program, Frame frame) {
        if (writer == null || file == null) {
            return;
        }
        try {
            writer.accept(program, frame);
            bytes += frame.length();
            if (frame.kind() == Frame.TICK) {
                file.stream().flush();
                if (bytes > MAX_BYTES || System.nanoTime() - began > maxNanos) {
                    whole = false;
                    finishFile();
                }
            }
        } catch (IOException diskFullOrTooManyPrograms) {
            whole = false;
            finishFile();
        }
    }

    private synchronized void finishFile() {
        if (writer != null && file != null) {
            try (NewFile finished = file) {
                writer.finish();
                finished.keep();
            } catch (IOException diskFull) {
                whole = false;
            }
        }
        writer = null;
    }

    /** Receives the frames of one JVM. */
    private final class Input implements ProbeConnection.Receiver {
        private final Path socket;
        private @Nullable FrameIngester ingester;
        private int program;

        Input(Path socket) {
            this.socket = socket;
        }

        @Override
        public void accept(Frame frame) throws IOException {
            if (ingester == null) {
                program = nextProgram();
                ingester = model.open(frame.message());
            } else {
                ingester.accept(frame);
            }
            write(program, frame);
        }

        @Override
        public void ended(String reason) {
            if (ingester != null) {
                ingester.close();
            }
            streaming.remove(socket);
        }
    }
}
