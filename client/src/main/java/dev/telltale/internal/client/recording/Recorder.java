package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.encoding.FrameSource;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.LiveTarget;
import dev.telltale.internal.client.feed.ProbeConnection;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.otlp.OtlpCollector;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.filter.Filter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Writes programs, or other recordings, to one recording. Each program gets a connection of its own, and without a filter
 * its frames are copied as they come, so no model holds them up. It is thread-safe.
 */
public final class Recorder implements AutoCloseable {
    private final NewFile file;
    private final RecordingWriter writer;
    private final CountingSink counter;
    private final @Nullable FilteringSink filtering;
    private final Map<List<Integer>, Integer> programs = new HashMap<>();
    private final List<ProbeConnection> connections = new ArrayList<>();
    private final List<FrameSource> readers = new CopyOnWriteArrayList<>();
    private final List<OtlpCollector.Subscription> subscriptions = new CopyOnWriteArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final CountDownLatch over = new CountDownLatch(1);
    private int streams;
    private @Nullable ClientException failure;

    /**
     * @param dropped events that came as a count only
     * @param notes sentences for the user, such as why a program's stream ended
     */
    public record Result(long events, long dropped, List<String> notes) {}

    private Recorder(NewFile file, Filter filter, long maxEvents, int streams) throws IOException {
        this.file = file;
        this.writer = new RecordingWriter(file.stream());
        this.counter = new CountingSink(writer, maxEvents);
        this.filtering = filter == Filter.ALL ? null : new FilteringSink(filter, counter);
        this.streams = streams;
    }

    /** Returns once every program's events are on. Call {@link #finish} to keep the file. */
    public static Recorder start(List<Target> targets, Path path, boolean overwrite, Filter filter, long maxEvents)
            throws ClientException, InterruptedException {
        NewFile file = NewFile.create(path, overwrite);
        Recorder recorder;
        try {
            recorder = new Recorder(file, filter, maxEvents, targets.size());
        } catch (IOException e) {
            file.close();
            throw file.explain(e);
        }
        try {
            for (int stream = 0; stream < targets.size(); stream++) {
                recorder.follow(targets.get(stream), recorder.new Input(stream));
            }
            return recorder;
        } catch (ClientException | InterruptedException e) {
            recorder.close();
            throw e;
        }
    }

    public long events() {
        return counter.events();
    }

    /** How much of the recordings among the targets has been read, from 0 to 1. */
    public double progress() {
        return readers.stream().mapToDouble(FrameSource::progress).average().orElse(0);
    }

    /** Waits, and returns whether recording ended by itself: at the limit, at the end of every stream, or by a failure. */
    public boolean awaitEnd(Duration timeout) throws InterruptedException {
        return over.await(timeout.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** Stops, and completes the file. */
    public Result finish() throws ClientException {
        // A collector takes this recorder's lock as it writes, so it is called without that lock.
        subscriptions.forEach(OtlpCollector.Subscription::flush);
        return complete();
    }

    private synchronized Result complete() throws ClientException {
        over.countDown();
        if (failure != null) {
            throw failure;
        }
        try {
            if (filtering != null) {
                filtering.finish();
            }
            writer.finish();
            file.keep();
        } catch (IOException e) {
            throw cannotWrite(e);
        }
        return new Result(
                counter.events(), filtering == null ? counter.dropped() : filtering.dropped(), List.copyOf(notes));
    }

    @Override
    public void close() {
        over.countDown();
        subscriptions.forEach(OtlpCollector.Subscription::close);
        synchronized (this) {
            connections.forEach(ProbeConnection::close);
            file.close();
        }
    }

    private void follow(Target target, Input input) throws ClientException, InterruptedException {
        if (target instanceof LiveTarget live) {
            ProbeConnection connection =
                    ProbeConnection.open(live.reach(), ProbeConnection.Mode.SAMPLE, ProbeConnection.PATIENCE, input);
            synchronized (this) {
                connections.add(connection);
            }
        } else if (target instanceof CollectorTarget collector) {
            subscriptions.add(OtlpCollector.subscribe(collector.port(), input));
        } else if (target instanceof RecordingTarget recording) {
            FrameSource reader = FileFormats.open(recording.file());
            readers.add(reader);
            ProbeConnection.daemon("telltale-recording", () -> {
                        try {
                            input.ended(recording.read(reader, input));
                        } catch (ClientException e) {
                            fail(e);
                        } catch (RuntimeException | OutOfMemoryError e) {
                            fail(recording.unexpected(e));
                        }
                    })
                    .start();
        } else {
            throw new ClientException(
                    target.label() + " has no events to record. Give a running program or a recording.");
        }
    }

    private synchronized void write(int stream, int program, Frame frame) throws ProtocolException {
        if (over.getCount() == 0) {
            return;
        }
        try {
            int number = programs.computeIfAbsent(List.of(stream, program), key -> programs.size());
            (filtering == null ? counter : filtering).accept(number, frame);
            if (frame.kind() == Frame.TICK) {
                // A console that is killed then leaves a file that opens up to here.
                file.stream().flush();
            }
        } catch (ProtocolException damagedInput) {
            throw damagedInput;
        } catch (IOException e) {
            fail(cannotWrite(e));
        }
        if (counter.isFull()) {
            over.countDown();
        }
    }

    private ClientException cannotWrite(IOException e) {
        return new ClientException(
                file.explain(e).getMessage()
                        + file.keepPart()
                                .map(part -> " What was written so far is in " + part + ".")
                                .orElse(""),
                e);
    }

    private synchronized void fail(ClientException cause) {
        if (over.getCount() > 0) {
            failure = cause;
            over.countDown();
        }
    }

    private synchronized void streamEnded(String note) {
        if (over.getCount() > 0 && !note.isEmpty()) {
            notes.add(note);
        }
        if (--streams == 0) {
            over.countDown();
        }
    }

    /** Receives the frames of one target. */
    private final class Input implements FrameSink, ProbeConnection.Receiver {
        private final int stream;

        Input(int stream) {
            this.stream = stream;
        }

        @Override
        public void accept(Frame frame) throws ProtocolException {
            write(stream, 0, frame);
        }

        @Override
        public void accept(int program, Frame frame) throws ProtocolException {
            write(stream, program, frame);
        }

        @Override
        public boolean isFull() {
            return over.getCount() == 0;
        }

        @Override
        public void ended(String reason) {
            streamEnded(reason);
        }
    }
}
