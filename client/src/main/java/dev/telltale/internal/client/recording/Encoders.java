package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Message;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** An encoder for each program of a recording that is being made from a model's contents. */
final class Encoders {
    private final FrameSink sink;
    private final Function<String, Optional<NameInfo>> registry;
    private final Map<ProgramRun, StreamEncoder> bySource = new LinkedHashMap<>();
    private long nowNanos;

    Encoders(FrameSink sink, Function<String, Optional<NameInfo>> registry) {
        this.sink = sink;
        this.registry = registry;
    }

    StreamEncoder of(ProgramRun source) throws IOException {
        StreamEncoder encoder = bySource.get(source);
        if (encoder == null) {
            encoder = new StreamEncoder(sink, bySource.size(), source, registry);
            bySource.put(source, encoder);
            if (nowNanos != 0) {
                encoder.tick(nowNanos);
            }
        }
        return encoder;
    }

    /** All records go first: a tick of one program may finish a trace that another has spans of. */
    void tick(long timeNanos) throws IOException {
        flush();
        if (timeNanos > nowNanos) {
            nowNanos = timeNanos;
            for (StreamEncoder encoder : bySource.values()) {
                encoder.tick(timeNanos);
            }
        }
    }

    long nowNanos() {
        return nowNanos;
    }

    void flush() throws IOException {
        for (StreamEncoder encoder : bySource.values()) {
            encoder.flush();
        }
    }

    void state(List<Map<ProgramRun, Message>> topics) throws IOException {
        for (Map<ProgramRun, Message> topic : topics) {
            for (Map.Entry<ProgramRun, Message> value : topic.entrySet()) {
                of(value.getKey()).send(Frame.json(Frame.STATE, value.getValue().fields()));
            }
        }
    }

    /** Every state topic of a model. */
    static List<Map<ProgramRun, Message>> stateOf(Model model) {
        return model.topics().stream().map(model::state).toList();
    }
}
