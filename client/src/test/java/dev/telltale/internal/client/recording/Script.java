package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.model.FrameIngester;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.protocol.DropCounts;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.RecordWriter;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.protocol.Tick;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallSite;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.SampleEncoder;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** A program's stream with exact times, which no real program can give. Times are from its first tick. */
public final class Script {
    public static final long MS = 1_000_000;
    public static final long SECOND = 1_000 * MS;
    public static final long EPOCH = 1_800_000_000L * SECOND;

    private static final long TICK = 100 * MS;
    private static final AtomicLong IDS = new AtomicLong(0x1000);

    private final String program;
    private final Map<String, Map<String, Object>> names = new LinkedHashMap<>();
    private final List<Timed> frames = new ArrayList<>();
    private final List<SampleRound> rounds = new ArrayList<>();
    private final byte[] buffer = new byte[Records.MAX_RECORD_BYTES];
    private int thread = 1;
    private long end;

    private record Timed(long nanos, Frame frame) {}

    public Script(String program) {
        this.program = program;
    }

    public Script onThread(int id) {
        thread = id;
        return this;
    }

    /** Fields are keys and values in turn. Numbers become measurements. */
    public long span(String name, long parent, long start, long duration, Object... fields) {
        long id = open(name, parent, start, fields);
        add(Records.STOP, 0, name + ".stop", start + duration, id, parent, duration);
        return id;
    }

    public long failed(String name, long parent, long start, long duration) {
        return failed(name, parent, start, duration, "java.io.IOException", List.of("at a.B.c", "at a.B.d"));
    }

    public long failed(String name, long parent, long start, long duration, String kind, List<String> stackTrace) {
        long id = open(name, parent, start);
        add(
                Records.EXCEPTION,
                0,
                name + ".exception",
                start + duration,
                id,
                parent,
                duration,
                "kind",
                kind,
                "reason",
                "No route",
                "stacktrace",
                stackTrace);
        return id;
    }

    /** Ends a root that {@link #open} began, as a failure. */
    public void fail(String name, long id, long start, long duration) {
        add(Records.EXCEPTION, 0, name + ".exception", start + duration, id, 0, duration, "kind", "HttpError");
    }

    /** A span whose parent is in another program. */
    public long remote(String name, long parent, long start, long duration) {
        long id = IDS.incrementAndGet();
        add(Records.START, Records.REMOTE_PARENT | Records.HAS_TRACE, name + ".start", start, id, parent, 0);
        add(
                Records.STOP,
                Records.REMOTE_PARENT | Records.HAS_TRACE,
                name + ".stop",
                start + duration,
                id,
                parent,
                duration);
        return id;
    }

    public long open(String name, long parent, long start, Object... fields) {
        long id = IDS.incrementAndGet();
        name(name + ".stop");
        name(name + ".exception");
        add(Records.START, 0, name + ".start", start, id, parent, 0, fields);
        return id;
    }

    public void event(String name, long span, long time, Object... fields) {
        add(Records.EVENT, 0, name, time, span, 0, 0, fields);
    }

    public void drop(String name, long time, long count) {
        DropCounts drops = new DropCounts();
        drops.add((int) name(name).get("id"), count);
        frames.add(new Timed(time, drops.takeFrame()));
    }

    /** From the outermost frame inwards, such as "com.acme.Cart.total:42". Only com.acme is the application. */
    public static CallStack stack(String... frames) {
        CallStack stack = CallStack.EMPTY;
        for (String frame : frames) {
            int dot = frame.lastIndexOf('.');
            int colon = frame.lastIndexOf(':');
            String className = frame.substring(0, dot);
            stack = stack.push(new CodeLocation(
                    className,
                    frame.substring(dot + 1, colon),
                    className.substring(className.lastIndexOf('.') + 1) + ".java",
                    Integer.parseInt(frame.substring(colon + 1)),
                    frame.startsWith("com.acme.") ? CodeLocation.Origin.APPLICATION : CodeLocation.Origin.JDK));
        }
        return stack;
    }

    /** One sample every 10 ms, of a thread that does one thing for some time. */
    public void sample(long span, long start, long duration, Activity activity, CallStack stack) {
        for (long time = start + 5 * MS; time < start + duration; time += 10 * MS) {
            StackSample sample =
                    new StackSample(thread, "thread-" + thread, span, activity, stack, 1, 10 * MS, 64, 0, null);
            rounds.add(new SampleRound(time, 0, 0, SampleRound.JvmUsage.NONE, List.of(sample), List.of()));
        }
        until(start + duration);
    }

    /** Says that sampling was on from the beginning until a time. */
    public void sampledUntil(long until) {
        for (long time = TICK; time <= until; time += TICK) {
            rounds.add(new SampleRound(
                    time - 1, TICK, MS, new SampleRound.JvmUsage(MS, TICK, time, 1L << 40), List.of(), List.of()));
        }
        until(until);
    }

    public void callSite(long span, long time, CallStack stack) {
        rounds.add(
                new SampleRound(time, 0, 0, SampleRound.JvmUsage.NONE, List.of(), List.of(new CallSite(span, stack))));
    }

    public void state(String topic, Object value) {
        frames.add(new Timed(0, Frame.json(Frame.STATE, Map.of("topic", topic, "value", value))));
    }

    /** The name's registry entry, which a test may change. */
    public Map<String, Object> name(String name) {
        return names.computeIfAbsent(
                name, key -> new HashMap<>(Map.of("id", names.size(), "name", name, "declared", true)));
    }

    public Script until(long time) {
        end = Math.max(end, time);
        return this;
    }

    /** The model of a program that is still running. */
    public Model live() throws ProtocolException {
        return live(new Model(), this);
    }

    /** Feeds several programs side by side. */
    public static Model live(Model model, Script... scripts) throws ProtocolException {
        record Fed(FrameIngester ingester, Timed timed) {}
        List<Fed> all = new ArrayList<>();
        for (Script script : scripts) {
            FrameIngester ingester = model.open(script.hello().message());
            script.stream().forEach(timed -> all.add(new Fed(ingester, timed)));
        }
        all.sort(Comparator.comparingLong(fed -> fed.timed.nanos));
        for (Fed fed : all) {
            fed.ingester.accept(fed.timed.frame);
        }
        return model;
    }

    public Path write(Path file) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            RecordingWriter writer = new RecordingWriter(out);
            writer.accept(0, hello());
            for (Timed timed : stream()) {
                writer.accept(0, timed.frame);
            }
            writer.finish();
        }
        return file;
    }

    private Frame hello() {
        return Frame.json(
                Frame.HELLO,
                Map.of("protocol", 1, "pid", 7, "name", program, "traceSalt", 5, "monotonic", 0, "time", EPOCH));
    }

    private List<Timed> stream() {
        List<Timed> all = new ArrayList<>();
        all.add(new Timed(0, Frame.json(Frame.REGISTRY, Map.of("names", List.copyOf(names.values())))));
        for (long time = 0; time <= end + 5 * TICK; time += TICK) {
            all.add(new Timed(time, new Tick(time, EPOCH + time).toFrame()));
        }
        all.addAll(frames);
        SampleEncoder encoder = new SampleEncoder();
        rounds.stream()
                .sorted(Comparator.comparingLong(SampleRound::timeNanos))
                .forEach(round -> encoder.encode(round).forEach(frame -> all.add(new Timed(round.timeNanos(), frame))));
        all.sort(Comparator.comparingLong(Timed::nanos));
        return all;
    }

    private void add(
            int kind, int flags, String name, long time, long span, long parent, long duration, Object... fields) {
        int at = RecordWriter.begin(buffer, 0, kind, flags, (int) name(name).get("id"), thread, time, span, parent);
        if ((flags & Records.HAS_TRACE) != 0) {
            at = RecordWriter.fixed(buffer, RecordWriter.fixed(buffer, at, 5), parent);
        }
        at = Records.isEnding(kind) ? RecordWriter.fixed(buffer, at, duration) : at;
        for (int i = 0; i < fields.length; i += 2) {
            at = RecordWriter.key(buffer, at, 0, fields[i + 1] instanceof Number);
            at = RecordWriter.text(buffer, at, buffer.length, (String) fields[i]);
            at = RecordWriter.value(buffer, at, buffer.length, fields[i + 1]);
        }
        frames.add(new Timed(time, Frame.of(Frame.BATCH, Arrays.copyOf(buffer, RecordWriter.end(buffer, 0, at)))));
        until(time);
    }
}
