package dev.telltale.internal.ui.spans;

import dev.telltale.internal.client.model.FrameIngester;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Message;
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
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A program's stream with times of the test's choosing, in milliseconds. Fields are keys and values in turn. */
public final class Script {
    public static final long MS = 1_000_000;

    private final Model model;
    private final FrameIngester ingester;
    private final Map<String, Integer> names = new HashMap<>();
    private final byte[] record = new byte[Records.MAX_RECORD_BYTES];
    private final SampleEncoder samples = new SampleEncoder();
    private long lastId;
    private int thread;

    public Script() {
        this(new Model());
    }

    public Script(Model model) {
        this.model = model;
        ingester = model.open(Message.of(Map.of("name", "script", "noSamples", "")));
    }

    /** Returns the span's id. A root's parent is 0. */
    public long span(long parent, String name, long from, long to, Object... fields) {
        long id = begin(parent, name, from, fields);
        end(id, parent, name, from, to);
        return id;
    }

    public long failed(long parent, String name, long from, long to) {
        long id = begin(parent, name, from);
        Object[] cause = {"kind", "com.acme.Declined", "reason", "no funds", "stacktrace", List.of("Bank.java:12")};
        send(Records.EXCEPTION, name + ".exception", id, parent, to, to - from, cause);
        return id;
    }

    public long begin(long parent, String name, long from, Object... fields) {
        send(Records.START, name + ".start", ++lastId, parent, from, 0, fields);
        return lastId;
    }

    public void end(long id, long parent, String name, long from, long to) {
        send(Records.STOP, name + ".stop", id, parent, to, to - from);
    }

    public void event(long span, String name, long at, Object... fields) {
        send(Records.EVENT, name, span, 0, at, 0, fields);
    }

    /**
     * Samples of 10 ms each, in a span that is open, or outside any with 0.
     *
     * @param frames the innermost first, as {@code com.acme.Cart.total:42}. Those in {@code com.acme} are the application's
     */
    public void sample(long span, long at, int count, Activity activity, String... frames) {
        StackSample sample =
                new StackSample(thread, "worker-" + thread, span, activity, stack(frames), 1, 10 * MS, 0, 0, null);
        SampleRound.JvmUsage usage = new SampleRound.JvmUsage(0, 5 * MS, 64L << 20, 256L << 20);
        for (int i = 0; i < count; i++) {
            samples.encode(new SampleRound(at * MS, 10 * MS, 0, usage, List.of(sample), List.of()))
                    .forEach(this::accept);
        }
    }

    public void calledFrom(long span, long at, String... frames) {
        List<CallSite> sites = List.of(new CallSite(span, stack(frames)));
        samples.encode(new SampleRound(at * MS, 0, 0, SampleRound.JvmUsage.NONE, List.of(), sites))
                .forEach(this::accept);
    }

    private static CallStack stack(String... frames) {
        List<CodeLocation> stack = new ArrayList<>();
        for (String frame : frames) {
            String type = frame.substring(0, frame.lastIndexOf('.'));
            stack.add(new CodeLocation(
                    type,
                    frame.substring(type.length() + 1, frame.indexOf(':')),
                    type.substring(type.lastIndexOf('.') + 1) + ".java",
                    Integer.parseInt(frame.substring(frame.indexOf(':') + 1)),
                    type.startsWith("com.acme.") ? CodeLocation.Origin.APPLICATION : CodeLocation.Origin.LIBRARY));
        }
        return CallStack.of(stack);
    }

    /** Later records come from this thread. */
    public void onThread(int id) {
        thread = id;
        int end = RecordWriter.begin(record, 0, Records.THREAD, 0, 0, id, 0, 0, 0);
        end = RecordWriter.text(record, end, record.length, "worker-" + id);
        accept(new Frame(Frame.BATCH, record, 0, RecordWriter.end(record, 0, end)));
    }

    public void tick(long at) {
        accept(new Tick(at * MS, at * MS).toFrame());
    }

    public Model finish() {
        ingester.close();
        return model;
    }

    public Trace trace() {
        return finish().traces().get(0);
    }

    private void send(int kind, String name, long id, long parent, long at, long duration, Object... fields) {
        if (names.putIfAbsent(name, names.size()) == null) {
            accept(Frame.json(Frame.REGISTRY, Map.of("names", List.of(Map.of("id", names.get(name), "name", name)))));
        }
        int end = RecordWriter.begin(record, 0, kind, 0, names.get(name), thread, at * MS, id, parent);
        end = Records.isEnding(kind) ? RecordWriter.fixed(record, end, duration * MS) : end;
        for (int i = 0; i < fields.length; i += 2) {
            end = RecordWriter.text(record, RecordWriter.key(record, end, 0, false), record.length, (String) fields[i]);
            end = RecordWriter.value(record, end, record.length, fields[i + 1]);
        }
        accept(new Frame(Frame.BATCH, record, 0, RecordWriter.end(record, 0, end)));
    }

    private void accept(Frame frame) {
        try {
            ingester.accept(frame);
        } catch (ProtocolException e) {
            throw new UncheckedIOException(e);
        }
    }
}
