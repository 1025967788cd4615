package dev.telltale.internal.client.model;

import dev.telltale.internal.protocol.DropCounts;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.RecordWriter;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.protocol.Tick;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Feeds a model with records at chosen times, in milliseconds, and in a chosen order. */
final class ScriptedStream {
    static final long MS = 1_000_000;

    final FrameIngester ingester;

    private final Map<String, Integer> ids = new HashMap<>();
    private final byte[] bytes = new byte[Records.MAX_RECORD_BYTES];

    ScriptedStream(Model model, String program) {
        ingester = model.open(Message.of(Map.of("name", program, "pid", 1L, "traceSalt", 5L)));
        tick(0);
    }

    ScriptedStream span(String name, long id, long parent, long fromMs, long toMs) {
        return start(name, id, parent, fromMs, 0).stop(name, id, parent, fromMs, toMs);
    }

    ScriptedStream start(String name, long id, long parent, long ms, int flags) {
        if ((flags & Records.TENTATIVE) == 0) {
            register(name + ".stop");
        }
        return record(name + ".start", Records.START, flags, id, parent, ms, 0, Map.of("at", "start"));
    }

    ScriptedStream stop(String name, long id, long parent, long fromMs, long toMs) {
        register(name + ".start");
        return record(name + ".stop", Records.STOP, 0, id, parent, toMs, toMs - fromMs, Map.of("rows", 2L));
    }

    ScriptedStream fail(String name, long id, long parent, long fromMs, long toMs) {
        start(name, id, parent, fromMs, 0);
        return record(name + ".exception", Records.EXCEPTION, 0, id, parent, toMs, toMs - fromMs, Map.of());
    }

    ScriptedStream event(String name, long span, long ms) {
        return record(name, Records.EVENT, 0, span, 0, ms, 0, Map.of());
    }

    ScriptedStream drop(String name, long count) {
        DropCounts drops = new DropCounts();
        drops.add(register(name), count);
        return send(drops.takeFrame());
    }

    ScriptedStream tick(long ms) {
        return send(new Tick(ms * MS, ms * MS).toFrame());
    }

    ScriptedStream send(Frame frame) {
        try {
            ingester.accept(frame);
            return this;
        } catch (ProtocolException e) {
            throw new UncheckedIOException(e);
        }
    }

    private ScriptedStream record(
            String name,
            int kind,
            int flags,
            long id,
            long parent,
            long ms,
            long durationMs,
            Map<String, Object> fields) {
        int at = RecordWriter.begin(bytes, 0, kind, flags, register(name), 1, ms * MS, id, parent);
        at = Records.isEnding(kind) ? RecordWriter.fixed(bytes, at, durationMs * MS) : at;
        for (Map.Entry<String, Object> field : fields.entrySet()) {
            at = RecordWriter.text(
                    bytes,
                    RecordWriter.key(bytes, at, 0, field.getValue() instanceof Number),
                    bytes.length,
                    field.getKey());
            at = RecordWriter.value(bytes, at, bytes.length, field.getValue());
        }
        return send(new Frame(Frame.BATCH, bytes, 0, RecordWriter.end(bytes, 0, at)));
    }

    private int register(String name) {
        if (!ids.containsKey(name)) {
            ids.put(name, ids.size());
            send(Frame.json(Frame.REGISTRY, Map.of("names", List.of(Map.of("id", ids.get(name), "name", name)))));
        }
        return ids.get(name);
    }
}
