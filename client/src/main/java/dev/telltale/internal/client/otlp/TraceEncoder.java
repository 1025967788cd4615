package dev.telltale.internal.client.otlp;

import dev.telltale.internal.client.encoding.FrameOutput;
import dev.telltale.internal.client.encoding.ImportedNames;
import dev.telltale.internal.client.encoding.ProgramEncoder;
import dev.telltale.internal.client.encoding.ProgramEncoder.SpanIdentity;
import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.otlp.PlacedTrace.Placed;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.sample.CallSite;
import dev.telltale.internal.protocol.sample.SampleRound;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes traces as the streams of programs, one for each service name. Its clock follows the traces. It is not thread-safe. */
final class TraceEncoder {
    private static final int MAX_SERVICES = 100;
    private static final int MAX_REMEMBERED_SPANS = 200_000;
    private static final long TICK_NANOS = 100_000_000;
    private static final FieldValues NO_FIELDS = new FieldValues(Map.of(), Map.of());
    private static final Set<String> MEASUREMENTS = Set.of("rows", "batch");

    private final FrameOutput output;
    private final Map<String, ProgramEncoder> programs = new LinkedHashMap<>();
    private final ImportedNames names = new ImportedNames("otel.span");

    /** The last spans that were written, each with the hash of its trace's id. */
    private final Map<Long, Integer> written = new LinkedHashMap<>();

    private long nowNanos;
    private long lastEndNanos;

    TraceEncoder(FrameOutput output) {
        this.output = output;
    }

    static List<PlacedTrace> inOrder(List<PendingTrace> traces) {
        return traces.stream()
                .map(PlacedTrace::new)
                .sorted(Comparator.comparingLong(trace -> trace.endNanos))
                .toList();
    }

    /** @param traces by their ends */
    void write(List<PlacedTrace> traces) throws IOException {
        if (programs.isEmpty() && !traces.isEmpty()) {
            nowNanos =
                    traces.stream().mapToLong(trace -> trace.startNanos).min().orElseThrow();
        }
        for (PlacedTrace trace : traces) {
            if (output.isFull()) {
                return;
            } else if (trace.endNanos - nowNanos >= TICK_NANOS && !programs.isEmpty()) {
                tick(trace.endNanos - 1);
            }
            write(trace);
            lastEndNanos = Math.max(lastEndNanos, trace.endNanos);
        }
    }

    /** The end of the latest trace so far. */
    long lastEndNanos() {
        return lastEndNanos;
    }

    /** Sends what is waiting, and moves the clock, which never goes back. */
    void tick(long timeNanos) throws IOException {
        // All records go first: a tick of one program may finish a trace that another has spans of.
        for (ProgramEncoder program : programs.values()) {
            program.flush();
        }
        nowNanos = programs.isEmpty() ? nowNanos : Math.max(nowNanos, timeNanos);
        for (ProgramEncoder program : programs.values()) {
            program.tick(nowNanos);
        }
    }

    void finish() throws IOException {
        tick(lastEndNanos + 1);
        for (ProgramEncoder program : programs.values()) {
            program.send(Frame.json(Frame.BYE, Map.of("reason", "closed")));
        }
    }

    private void write(PlacedTrace trace) throws IOException {
        int hash = trace.trace.id.hashCode();
        Map<Long, Long> ids = new HashMap<>();
        for (Placed placed : trace.spans.values()) {
            Integer earlier = written.get(placed.span().id);
            // Ids need be unique only within a trace, and the model needs them unique everywhere.
            long id = earlier == null || earlier == hash ? placed.span().id : scramble(placed.span().id, hash);
            ids.put(placed.span().id, id);
            if (!Integer.valueOf(hash).equals(written.put(id, hash))) {
                write(trace, placed, id, ids.getOrDefault(placed.parent(), placed.parent()));
            }
            if (written.size() > MAX_REMEMBERED_SPANS) {
                written.remove(written.keySet().iterator().next());
            }
        }
        for (ReceivedEvent log : trace.trace.logs) {
            Placed in = trace.spans.get(log.span());
            long time = log.timeNanos() + trace.shiftNanos + (in == null ? 0 : in.skewNanos());
            write(log, time, ids.getOrDefault(log.span(), 0L));
        }
    }

    private static long scramble(long id, int hash) {
        return (id ^ (hash * 0x9e3779b97f4a7c15L)) | 1L << 62;
    }

    private void write(PlacedTrace trace, Placed placed, long id, long parent) throws IOException {
        ReceivedSpan span = placed.span();
        ProgramEncoder program = program(span.service);
        long shift = trace.shiftNanos + placed.skewNanos();
        FieldValues fields = fields(span.fields);
        if (shift != 0) {
            fields.measurements().put("clock_shift", shift);
        }
        SpanIdentity identity =
                new SpanIdentity(name(span.name), span.thread, id, parent, placed.remote(), trace.trace.id);
        program.start(identity, span.startNanos + shift, fields);
        for (ReceivedEvent event : span.events) {
            write(event, (TraceBuffer.isTime(event.timeNanos()) ? event.timeNanos() : span.startNanos) + shift, id);
        }
        if (span.ended) {
            FieldValues failure = span.failed ? fields(span.failure) : NO_FIELDS;
            program.end(identity, span.endNanos + shift, span.endNanos - span.startNanos, span.failed, failure);
        }
        if (!span.site.isEmpty()) {
            List<CallSite> site = List.of(new CallSite(id, span.site));
            program.send(new SampleRound(span.endNanos + shift, 0, 0, SampleRound.JvmUsage.NONE, List.of(), site));
        }
    }

    private void write(ReceivedEvent event, long timeNanos, long span) throws IOException {
        String name = name(event.name());
        // Such an ending would make it part of a span.
        name = Names.prefix(name).equals(name) ? name : name + "_event";
        program(event.service()).event(name, event.thread(), timeNanos, span, 0, fields(event.fields()));
    }

    /** Past the limit on names, the names that conventions give must still get through. */
    private String name(String foreign) {
        return OtlpConventions.NAMES.contains(foreign) || foreign.equals("log.record") ? foreign : names.of(foreign);
    }

    private static FieldValues fields(Map<String, @Nullable Object> values) {
        FieldValues fields = new FieldValues(new LinkedHashMap<>(), new LinkedHashMap<>());
        values.forEach((key, value) -> {
            if (value instanceof Number number && MEASUREMENTS.contains(key)) {
                fields.measurements().put(key, number);
            } else {
                fields.metadata().put(key, value);
            }
        });
        return fields;
    }

    private ProgramEncoder program(OtlpService service) throws IOException {
        boolean hasRoom = programs.size() < MAX_SERVICES || programs.containsKey(service.name());
        String name = hasRoom ? service.name() : "other services";
        ProgramEncoder program = programs.get(name);
        if (program == null) {
            Map<String, Object> hello = Map.of(
                    "format",
                    "otlp",
                    "name",
                    name,
                    "pid",
                    service.pid(),
                    "noSamples",
                    "OpenTelemetry sends spans and logs, and no stacks.");
            program = ProgramEncoder.foreign(output, programs.size(), nowNanos, hello);
            programs.put(name, program);
        }
        return program;
    }
}
