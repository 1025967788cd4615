package dev.telltale.internal.client.encoding;

import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.RecordWriter;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.protocol.Tick;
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
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes one program's stream as a probe would send it. Times are since 1970. It is not thread-safe. */
public class ProgramEncoder {
    private static final int BATCH_BYTES = 64 << 10;

    /** A record's length is a {@code u16}. A probe's records are far smaller, so no field of theirs is lost. */
    private static final int RECORD_ROOM = 60 << 10;

    private static final int MAX_THREADS = 10_000;

    private final FrameOutput sink;
    private final int program;
    private final Function<String, Optional<NameInfo>> registry;
    private final long epochOffsetNanos;
    private final Map<String, Integer> nameIds = new HashMap<>();
    private final Map<String, Integer> keyIds = new HashMap<>();
    private final Map<String, Integer> threadIds = new HashMap<>();
    private final SampleEncoder sampleEncoder = new SampleEncoder();
    private byte[] batch = new byte[0];
    private int length;

    /**
     * What both records of a span say about it.
     *
     * @param traceId 32 hex digits; empty where the span's root gives it
     */
    public record SpanIdentity(
            String name, String thread, long id, long parent, boolean remoteParent, String traceId) {}

    /** Sends the hello. */
    public ProgramEncoder(FrameOutput sink, int program, Message hello, Function<String, Optional<NameInfo>> registry)
            throws IOException {
        this.sink = sink;
        this.program = program;
        this.registry = registry;
        this.epochOffsetNanos = hello.number("time") - hello.number("monotonic");
        sink.accept(program, Frame.json(Frame.HELLO, hello.fields()));
    }

    /** For a program that had no probe. Its monotonic clock is the time since 1970, and all its names count as declared. */
    public static ProgramEncoder foreign(FrameOutput sink, int program, long timeNanos, Map<String, Object> facts)
            throws IOException {
        Map<String, Object> hello = new LinkedHashMap<>(facts);
        hello.put("protocol", Frame.PROTOCOL_VERSION);
        hello.put("monotonic", timeNanos);
        hello.put("time", timeNanos);
        ProgramEncoder encoder = new ProgramEncoder(
                sink, program, Frame.json(Frame.HELLO, hello).message(), name -> Optional.of(declared(name)));
        encoder.tick(timeNanos);
        return encoder;
    }

    private static NameInfo declared(String name) {
        return new NameInfo(name, true, "", "", List.of(), List.of(), 0, 0, null, Set.of());
    }

    /** What to take from a time since 1970 to get one on the program's monotonic clock. */
    protected final long epochOffsetNanos() {
        return epochOffsetNanos;
    }

    /** Sends a frame, after the records so far. */
    public final void send(Frame frame) throws IOException {
        flush();
        sink.accept(program, frame);
    }

    public final void tick(long timeNanos) throws IOException {
        send(new Tick(timeNanos - epochOffsetNanos, timeNanos).toFrame());
    }

    public final void start(SpanIdentity span, long timeNanos, FieldValues values) throws IOException {
        fields(header(Records.START, Names.START, span, timeNanos), values);
    }

    /** @param added the fields that its start did not have */
    public final void end(SpanIdentity span, long timeNanos, long durationNanos, boolean failed, FieldValues added)
            throws IOException {
        int at = failed
                ? header(Records.EXCEPTION, Names.EXCEPTION, span, timeNanos)
                : header(Records.STOP, Names.STOP, span, timeNanos);
        fields(RecordWriter.fixed(batch, at, durationNanos), added);
    }

    /** @param span the span that it lies in, or 0 */
    public final void event(String name, String thread, long timeNanos, long span, long parent, FieldValues values)
            throws IOException {
        int nameId = nameId(name);
        int threadId = makeRoom(thread);
        long time = timeNanos - epochOffsetNanos;
        fields(RecordWriter.begin(batch, length, Records.EVENT, 0, nameId, threadId, time, span, parent), values);
    }

    public final void send(SampleRound round) throws IOException {
        for (Frame frame : sampleEncoder.encode(round)) {
            send(frame);
        }
    }

    /** Registers a name if it is new, with the other events of its span. */
    public final int nameId(String name) throws IOException {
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

    public final void flush() throws IOException {
        if (length > 0) {
            sink.accept(program, new Frame(Frame.BATCH, batch, 0, length));
            length = 0;
        }
    }

    private int header(int kind, String suffix, SpanIdentity span, long timeNanos) throws IOException {
        int nameId = nameId(span.name() + suffix);
        int thread = makeRoom(span.thread());
        boolean withTrace = !span.traceId().isEmpty();
        int flags = (withTrace ? Records.HAS_TRACE : 0) | (span.remoteParent() ? Records.REMOTE_PARENT : 0);
        int at = RecordWriter.begin(
                batch, length, kind, flags, nameId, thread, timeNanos - epochOffsetNanos, span.id(), span.parent());
        if (withTrace) {
            at = RecordWriter.fixed(batch, at, HexFormat.fromHexDigitsToLong(span.traceId(), 0, 16));
            at = RecordWriter.fixed(batch, at, HexFormat.fromHexDigitsToLong(span.traceId(), 16, 32));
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
