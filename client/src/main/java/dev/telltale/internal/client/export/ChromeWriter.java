package dev.telltale.internal.client.export;

import com.google.gson.stream.JsonWriter;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.span.MergedTree.Node;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Json;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The Trace Event Format: a complete event for each span, and an instant one for each plain event. */
final class ChromeWriter implements FormatWriter {
    /** Times count from this long before the first. From 1970, a reader's doubles would lose the nanoseconds. */
    private static final long LEAD_NANOS = TimeUnit.DAYS.toNanos(1);

    private final JsonWriter json;
    private final Tracks tracks = new Tracks();
    private final Map<ProgramRun, Long> pids = new HashMap<>();
    private long originNanos;

    /** A span that has been placed, and the end of the last child that nests in it. */
    private static final class Placed {
        final SpanNode span;
        final Tracks.Track track;
        long freeFromNanos;

        Placed(SpanNode span, Tracks.Track track) {
            this.span = span;
            this.track = track;
            this.freeFromNanos = span.startNanos();
        }

        boolean holds(SpanNode child) {
            return child.source() == span.source()
                    && child.thread().equals(span.thread())
                    && child.startNanos() >= freeFromNanos
                    && child.endNanos() <= span.endNanos();
        }
    }

    ChromeWriter(Writer out) throws IOException {
        json = new JsonWriter(out);
        json.beginObject().name("traceEvents").beginArray();
    }

    @Override
    public void trace(Trace trace) throws IOException {
        List<Placed> path = new ArrayList<>();
        String traceId = trace.traceId();
        for (SpanNode span : trace.spans()) {
            path.subList(span.depth(), path.size()).clear();
            Placed parent = path.isEmpty() ? null : path.get(path.size() - 1);
            Tracks.Track track;
            if (parent != null && parent.holds(span)) {
                track = parent.track;
                parent.freeFromNanos = span.endNanos();
            } else {
                track = tracks.reserve(span);
            }
            path.add(new Placed(span, track));
            begin("X", span.name(), span.source(), track, span.startNanos());
            json.name("dur").jsonValue(micros(span.durationNanos()));
            // The ids stay out of "args", which speedscope makes part of a frame's identity.
            json.name("trace")
                    .value(traceId)
                    .name("span")
                    .value(Ids.span(span.id()))
                    .name("parent")
                    .value(Ids.span(span.parentId()));
            end(Attributes.of(span));
        }
    }

    @Override
    public void event(EventRecord event) throws IOException {
        begin("i", event.name(), event.source(), tracks.of(event.source(), event.thread()), event.timeNanos());
        json.name("s").value("t");
        end(Attributes.of(event));
    }

    @Override
    public void finish(Node paths) throws IOException {
        json.endArray().name("displayTimeUnit").value("ns").name("otherData").beginObject();
        json.name("origin").value(Instant.ofEpochSecond(0, originNanos).toString());
        json.endObject().endObject();
    }

    private void begin(String phase, String name, ProgramRun source, Tracks.Track track, long timeNanos)
            throws IOException {
        originNanos = pids.isEmpty() ? timeNanos - LEAD_NANOS : originNanos;
        long pid = pid(source);
        if (!track.announced) {
            track.announced = true;
            label("thread_name", pid, track.id, track.name);
        }
        json.beginObject()
                .name("ph")
                .value(phase)
                .name("name")
                .value(name)
                .name("cat")
                .value("telltale");
        json.name("pid").value(pid).name("tid").value(track.id).name("ts").jsonValue(micros(timeNanos - originNanos));
    }

    private void end(Map<String, @Nullable Object> arguments) throws IOException {
        if (!arguments.isEmpty()) {
            Json.write(json.name("args"), arguments);
        }
        json.endObject();
    }

    /** Programs in containers often share a pid. */
    private long pid(ProgramRun source) throws IOException {
        Long known = pids.get(source);
        if (known != null) {
            return known;
        }
        long pid = source.pid();
        while (pids.containsValue(pid)) {
            pid++;
        }
        pids.put(source, pid);
        label("process_name", pid, 0, source.name());
        return pid;
    }

    private void label(String kind, long pid, int tid, String name) throws IOException {
        json.beginObject()
                .name("ph")
                .value("M")
                .name("name")
                .value(kind)
                .name("pid")
                .value(pid)
                .name("tid")
                .value(tid);
        end(Collections.singletonMap("name", name));
    }

    private static String micros(long nanos) {
        return BigDecimal.valueOf(nanos, 3).toPlainString();
    }
}
