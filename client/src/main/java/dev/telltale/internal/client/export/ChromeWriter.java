package dev.telltale.internal.client.export;

import com.google.gson.stream.JsonWriter;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.profile.SelfTime;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The Trace Event Format: a complete event for each span, and an instant one for each plain event. Sampled frames are
 * complete events too, in a category of their own. They must nest like spans, so they fill only the gaps between a span's
 * children. The format's own list of samples needs a time for each one, and a span keeps only their sums.
 */
final class ChromeWriter implements FormatWriter {
    /** Times count from this long before the first. From 1970, a reader's doubles would lose the nanoseconds. */
    private static final long LEAD_NANOS = TimeUnit.DAYS.toNanos(1);

    private static final String MEASURED = "telltale";
    private static final String SAMPLED = "telltale.sample";

    /** Holds the groups of threads, since a profile adds them up over all programs. */
    private static final ProgramRun OUTSIDE_SPANS =
            new ProgramRun(Message.of(Map.of("name", "Samples outside spans", "pid", 1L)));

    private final JsonWriter json;
    private final Tracks tracks = new Tracks();
    private final Map<ProgramRun, Long> pids = new HashMap<>();
    private long originNanos;

    private record Interval(long startNanos, long nanos) {}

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
            begin("X", MEASURED, span.name(), span.source(), track, span.startNanos());
            json.name("dur").jsonValue(micros(span.durationNanos()));
            // The ids stay out of "args", which speedscope makes part of a frame's identity.
            json.name("trace")
                    .value(traceId)
                    .name("span")
                    .value(Ids.span(span.id()))
                    .name("parent")
                    .value(Ids.span(span.parentId()));
            Map<String, @Nullable Object> arguments = Attributes.of(span);
            CodeLocation at = span.at();
            if (at != null) {
                arguments.put("telltale.at", at.toString());
            }
            List<StackSample> samples = span.samples();
            if (!samples.isEmpty()) {
                arguments.put(
                        "telltale.samples",
                        samples.stream().mapToLong(StackSample::count).sum());
            }
            end(arguments);
            if (!samples.isEmpty()) {
                List<Interval> gaps = gapsBetweenChildren(span);
                long room = Math.min(
                        span.selfNanos(),
                        gaps.stream().mapToLong(Interval::nanos).sum());
                frames(SampledFrame.divide(SelfTime.of(List.of(span)), room), gaps, span.source(), track);
            }
        }
    }

    @Override
    public void event(EventRecord event) throws IOException {
        begin(
                "i",
                MEASURED,
                event.name(),
                event.source(),
                tracks.of(event.source(), event.thread()),
                event.timeNanos());
        json.name("s").value("t");
        end(Attributes.of(event));
    }

    @Override
    public void finish(ExportTotals totals) throws IOException {
        for (ThreadGroupSamples group : ThreadGroupSamples.of(totals.entries())) {
            threadGroup(group);
        }
        json.endArray().name("displayTimeUnit").value("ns").name("otherData").beginObject();
        json.name("origin").value(Instant.ofEpochSecond(0, originNanos).toString());
        json.endObject().endObject();
    }

    /** Many threads together have more time than the run lasted. Their frames are then narrowed to fit the run. */
    private void threadGroup(ThreadGroupSamples group) throws IOException {
        long oneSampleNanos = group.nanos() / Math.max(1, group.count());
        long nanos = Math.min(group.nanos(), group.lastNanos() - group.firstNanos() + oneSampleNanos);
        Tracks.Track track = tracks.extra(group.name());
        begin("X", SAMPLED, group.name(), OUTSIDE_SPANS, track, group.firstNanos());
        json.name("dur").jsonValue(micros(nanos));
        end(new TreeMap<>(Map.of("telltale.samples", group.count(), "telltale.thread_time", group.nanos())));
        frames(
                SampledFrame.divide(group.samples(), nanos),
                List.of(new Interval(group.firstNanos(), nanos)),
                OUTSIDE_SPANS,
                track);
    }

    /** Lays frames over the gaps as if those were one stretch of time. A frame that crosses a child span is cut in two. */
    private void frames(List<SampledFrame> frames, List<Interval> gaps, ProgramRun source, Tracks.Track track)
            throws IOException {
        int firstGap = 0;
        long firstGapOffset = 0;
        for (SampledFrame frame : frames) {
            // Frames come in order of their offsets, so a gap that one has passed is never needed again.
            while (firstGap < gaps.size() && firstGapOffset + gaps.get(firstGap).nanos <= frame.offsetNanos()) {
                firstGapOffset += gaps.get(firstGap++).nanos;
            }
            long skip = frame.offsetNanos() - firstGapOffset;
            long left = frame.totalNanos();
            for (int i = firstGap; i < gaps.size() && left > 0; i++) {
                long nanos = Math.min(left, gaps.get(i).nanos - skip);
                begin("X", SAMPLED, frame.name(), source, track, gaps.get(i).startNanos + skip);
                json.name("dur").jsonValue(micros(nanos));
                CodeLocation at = frame.at();
                end(at == null ? Collections.emptyMap() : Collections.singletonMap("telltale.at", at.toString()));
                left -= nanos;
                skip = 0;
            }
        }
    }

    private static List<Interval> gapsBetweenChildren(SpanNode span) {
        List<Interval> gaps = new ArrayList<>();
        long reached = span.startNanos();
        for (SpanNode child = span.firstChild(); child != null; child = child.nextSibling()) {
            long until = Math.min(child.startNanos(), span.endNanos());
            if (until > reached) {
                gaps.add(new Interval(reached, until - reached));
            }
            reached = Math.max(reached, child.endNanos());
        }
        if (span.endNanos() > reached) {
            gaps.add(new Interval(reached, span.endNanos() - reached));
        }
        return gaps;
    }

    private void begin(
            String phase, String category, String name, ProgramRun source, Tracks.Track track, long timeNanos)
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
                .value(category);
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
