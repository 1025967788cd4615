package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.RecordWriter;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.protocol.Tick;
import dev.telltale.internal.protocol.sample.CallSite;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.SampleEncoder;
import dev.telltale.internal.protocol.sample.SampleRound;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns one program's spans and events, as a model holds them, back into the stream that a probe sends. */
final class StreamEncoder {
    private static final int BATCH_BYTES = 64 << 10;

    /** A record's length is a {@code u16}. A probe's records are far smaller, so no field of theirs is lost. */
    private static final int RECORD_ROOM = 60 << 10;

    private static final int MAX_THREADS = 10_000;

    private final FrameSink sink;
    private final int program;
    private final Function<String, Optional<NameInfo>> registry;
    private final long epochOffsetNanos;
    private final Map<String, Integer> nameIds = new HashMap<>();
    private final Map<String, Integer> keyIds = new HashMap<>();
    private final Map<String, Integer> threadIds = new HashMap<>();
    private final SampleEncoder sampleEncoder = new SampleEncoder();
    private byte[] batch = new byte[0];
    private int length;

    StreamEncoder(FrameSink sink, int program, ProgramRun source, Function<String, Optional<NameInfo>> registry)
            throws IOException {
        this.sink = sink;
        this.program = program;
        this.registry = registry;
        this.epochOffsetNanos = source.hello().number("time") - source.hello().number("monotonic");
        send(Frame.json(Frame.HELLO, source.hello().fields()));
    }

    static String endingName(SpanNode span) {
        return span.name() + (span.status() == SpanNode.Status.ERROR ? Names.EXCEPTION : Names.STOP);
    }

    static boolean hasEnded(SpanNode span) {
        return span.status() == SpanNode.Status.OK || span.status() == SpanNode.Status.ERROR;
    }

    /** Sends a frame, after the records so far. */
    void send(Frame frame) throws IOException {
        flush();
        sink.accept(program, frame);
    }

    void tick(long timeNanos) throws IOException {
        send(new Tick(timeNanos - epochOffsetNanos, timeNanos).toFrame());
    }

    void start(Trace trace, SpanNode span) throws IOException {
        int at = header(Records.START, span.name() + Names.START, trace, span, span.startNanos());
        fields(at, startFields(span));
    }

    void end(Trace trace, SpanNode span) throws IOException {
        FieldValues added = span.fields();
        FieldValues started = startFields(span);
        added.measurements().entrySet().removeAll(started.measurements().entrySet());
        added.metadata().entrySet().removeAll(started.metadata().entrySet());
        int kind = span.status() == SpanNode.Status.ERROR ? Records.EXCEPTION : Records.STOP;
        int at = header(kind, endingName(span), trace, span, span.endNanos());
        fields(RecordWriter.fixed(batch, at, span.durationNanos()), added);
    }

    void event(EventRecord event) throws IOException {
        int name = nameId(event.name());
        int thread = makeRoom(event.thread());
        int at = RecordWriter.begin(
                batch,
                length,
                Records.EVENT,
                0,
                name,
                thread,
                event.timeNanos() - epochOffsetNanos,
                event.spanId(),
                event.parentId());
        fields(at, new FieldValues(event.measurements(), event.metadata()));
    }

    static boolean hasStacks(SpanNode span) {
        return !span.capturedStack().isEmpty() || !span.samples().isEmpty();
    }

    /** A span keeps only the sums of its samples, so they all get one time: its end, or its start if it has not ended. */
    static long stacksTimeNanos(SpanNode span) {
        return hasEnded(span) ? span.endNanos() : span.startNanos();
    }

    /** Sends a span's samples and call site. Its start or ending must have been sent before. */
    void stacks(SpanNode span) throws IOException {
        CallStack site = span.capturedStack();
        send(new SampleRound(
                stacksTimeNanos(span) - epochOffsetNanos,
                0,
                0,
                SampleRound.JvmUsage.NONE,
                span.samples(),
                site.isEmpty() ? List.of() : List.of(new CallSite(span.id(), site))));
    }

    /** Sends what a round says of the whole JVM, without its samples. */
    void usage(SampleRound round, long timeNanos) throws IOException {
        send(new SampleRound(
                timeNanos - epochOffsetNanos,
                round.intervalNanos(),
                round.costNanos(),
                round.usage(),
                List.of(),
                List.of()));
    }

    private void send(SampleRound round) throws IOException {
        for (Frame frame : sampleEncoder.encode(round)) {
            send(frame);
        }
    }

    /** Registers a name if it is new, with the other events of its span. */
    int nameId(String name) throws IOException {
        if (!nameIds.containsKey(name)) {
            String prefix = Names.prefix(name);
            List<String> family = prefix.equals(name)
                    ? List.of(name)
                    : List.of(prefix + Names.START, prefix + Names.STOP, prefix + Names.EXCEPTION);
            List<Map<String, Object>> entries = new ArrayList<>();
            for (String member : family) {
                Optional<NameInfo> info = registry.apply(member);
                if (!nameIds.containsKey(member) && (info.isPresent() || member.equals(name))) {
                    nameIds.put(member, nameIds.size());
                    entries.add(entry(nameIds.size() - 1, member, info));
                }
            }
            sink.accept(program, Frame.json(Frame.REGISTRY, Map.of("names", entries)));
        }
        return Objects.requireNonNull(nameIds.get(name));
    }

    void flush() throws IOException {
        if (length > 0) {
            sink.accept(program, new Frame(Frame.BATCH, batch, 0, length));
            length = 0;
        }
    }

    private static FieldValues startFields(SpanNode span) {
        FieldValues values = new FieldValues(new LinkedHashMap<>(), new LinkedHashMap<>());
        span.source().decode(span.encodedStart(), values.measurements(), values.metadata());
        return values;
    }

    private int header(int kind, String name, Trace trace, SpanNode span, long timeNanos) throws IOException {
        int nameId = nameId(name);
        int thread = makeRoom(span.thread());
        // A root's id gives the trace's, unless it has a parent: that trace may have begun anywhere.
        boolean withTrace = span.hasRemoteParent() || (span == trace.root() && span.parentId() != 0);
        int flags = (withTrace ? Records.HAS_TRACE : 0) | (span.hasRemoteParent() ? Records.REMOTE_PARENT : 0);
        int at = RecordWriter.begin(
                batch, length, kind, flags, nameId, thread, timeNanos - epochOffsetNanos, span.id(), span.parentId());
        if (withTrace) {
            at = RecordWriter.fixed(batch, at, HexFormat.fromHexDigitsToLong(trace.traceId(), 0, 16));
            at = RecordWriter.fixed(batch, at, HexFormat.fromHexDigitsToLong(trace.traceId(), 16, 32));
        }
        return at;
    }

    /** Leaves room for one record, and returns its thread's id. */
    private int makeRoom(String thread) throws IOException {
        if (batch.length == 0) {
            batch = new byte[BATCH_BYTES + 2 * RECORD_ROOM];
        } else if (length >= BATCH_BYTES) {
            flush();
        }
        Integer id = threadIds.get(thread);
        if (id == null) {
            if (threadIds.size() == MAX_THREADS) {
                threadIds.clear();
            }
            id = threadIds.size() + 1;
            threadIds.put(thread, id);
            int at = RecordWriter.begin(batch, length, Records.THREAD, 0, 0, id, 0, 0, 0);
            at = RecordWriter.text(batch, at, length + RECORD_ROOM, thread);
            length = at == RecordWriter.FULL ? length : RecordWriter.end(batch, length, at);
        }
        return id;
    }

    private void fields(int from, FieldValues values) throws IOException {
        int at = from;
        for (Map.Entry<String, Number> field : values.measurements().entrySet()) {
            at = field(at, field.getKey(), true, field.getValue());
        }
        for (Map.Entry<String, @Nullable Object> field : values.metadata().entrySet()) {
            at = field(at, field.getKey(), false, field.getValue());
        }
        length = RecordWriter.end(batch, length, at);
    }

    private int field(int from, String key, boolean measurement, @Nullable Object value) throws IOException {
        int limit = length + RECORD_ROOM - Short.BYTES;
        if (!keyIds.containsKey(key) && keyIds.size() < Records.MAX_KEY_ID) {
            keyIds.put(key, keyIds.size() + 1);
            sink.accept(program, Frame.json(Frame.REGISTRY, Map.of("firstKey", keyIds.size(), "keys", List.of(key))));
        }
        int keyId = keyIds.getOrDefault(key, 0);
        int at = RecordWriter.key(batch, from, keyId, measurement);
        at = RecordWriter.value(batch, keyId == 0 ? RecordWriter.text(batch, at, limit, key) : at, limit, value);
        return at == RecordWriter.FULL ? from : at;
    }

    private static Map<String, Object> entry(int id, String name, Optional<NameInfo> known) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("id", id);
        entry.put("name", name);
        known.ifPresent(info -> {
            entry.put("declared", info.declared());
            entry.put("description", info.description());
            entry.put("source", info.source());
            entry.put("measurements", describe(info.measurements()));
            entry.put("metadata", describe(info.metadata()));
        });
        return entry;
    }

    private static List<Map<String, String>> describe(List<NameInfo.Field> fields) {
        return fields.stream()
                .map(field -> Map.of("key", field.key(), "type", field.type(), "description", field.description()))
                .toList();
    }
}
