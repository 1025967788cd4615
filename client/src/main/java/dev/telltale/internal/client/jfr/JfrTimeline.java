package dev.telltale.internal.client.jfr;

import dev.telltale.internal.client.encoding.FrameOutput;
import dev.telltale.internal.client.encoding.ProgramEncoder;
import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.jfr.Observation.Kind;
import dev.telltale.internal.client.jfr.ThreadTimes.Stretch;
import dev.telltale.internal.client.span.SampleKey;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallSite;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sends observations as a probe would: a round of samples and a tick for each slice of time, with events and spans between. */
final class JfrTimeline {
    private static final long MIN_SLICE_NANOS = 100_000_000;
    private static final long MAX_SLICES = 20_000;

    private final FrameOutput output;
    private final JfrChunks chunks;
    private final JfrSettings settings;
    private final JfrStacks stacks;
    private final ObservationWindow window;
    private final ThreadTimes threadTimes;
    private final long beginNanos;
    private final long sliceNanos;

    private final Map<SumKey, StackSample> samples = new LinkedHashMap<>();
    private final List<CallSite> callSites = new ArrayList<>();

    /** Waits and pauses that reach into later slices. */
    private final List<Stretch> stretches = new ArrayList<>();

    private final List<Observation> pauses = new ArrayList<>();
    private @Nullable Output stream;
    private long sliceStartNanos;
    private long lastSeenNanos;
    private long heapUsedBytes;
    private long cpuMillionths;

    private record Output(ProgramEncoder encoder, CustomEventSpans spans) {}

    private record SumKey(long threadId, long span, SampleKey sample) {}

    JfrTimeline(FrameOutput output, JfrChunks chunks, JfrSettings settings, JfrStacks stacks) {
        this.output = output;
        this.chunks = chunks;
        this.settings = settings;
        this.stacks = stacks;
        this.window = new ObservationWindow(settings);
        this.threadTimes = new ThreadTimes(settings, stacks);
        this.beginNanos = chunks.startNanos();
        this.sliceNanos = Math.max(MIN_SLICE_NANOS, (chunks.endNanos() - beginNanos) / MAX_SLICES);
        this.sliceStartNanos = beginNanos;
        this.lastSeenNanos = beginNanos;
    }

    ObservationWindow window() {
        return window;
    }

    void sendOldestIfFull() throws IOException {
        if (window.isFull()) {
            send(window.takeOldest(false));
        }
    }

    /** @param cutOff whether the file ends before the time that its header states */
    void finish(boolean cutOff) throws IOException {
        send(window.takeOldest(true));
        long endNanos = cutOff ? Math.min(lastSeenNanos, chunks.endNanos()) : chunks.endNanos();
        advance(endNanos);
        stream().spans.endUntil(Long.MAX_VALUE);
        endSlice(Math.max(endNanos, sliceStartNanos));
        stream().encoder.send(Frame.json(Frame.BYE, Map.of("reason", "closed")));
    }

    /** The hello needs the JVM's own events, so it waits until the first window has been read. */
    private Output stream() throws IOException {
        if (stream == null) {
            ProgramEncoder encoder = ProgramEncoder.foreign(output, 0, beginNanos, settings.hello());
            stream = new Output(encoder, new CustomEventSpans(encoder));
        }
        return stream;
    }

    private void send(List<Observation> observations) throws IOException {
        Output out = stream();
        for (Observation seen : observations) {
            if (output.isFull()) {
                return;
            }
            long time = Math.min(seen.startNanos, chunks.endNanos());
            advance(time);
            out.spans.endUntil(time);
            lastSeenNanos = Math.max(lastSeenNanos, seen.endNanos);
            add(seen, out);
        }
        stacks.forgetRecordedObjects();
    }

    private void add(Observation seen, Output out) throws IOException {
        long span = out.spans.around(seen);
        switch (seen.kind) {
            case HEAP -> heapUsedBytes = seen.amount;
            case CPU_LOAD -> cpuMillionths = seen.amount;
            case GC_PAUSE -> {
                pauses.add(seen);
                event(seen, 0, out);
            }
            case ALLOCATION, BUFFER_ALLOCATION -> allocation(seen, span);
            case CUSTOM -> {
                if (seen.durationNanos() == 0) {
                    event(seen, span, out);
                } else {
                    long id = out.spans.start(seen);
                    CallStack site = stacks.convert(seen.stack).stack();
                    if (!site.isEmpty()) {
                        callSites.add(new CallSite(id, site));
                    }
                }
            }
            default -> {
                Stretch stretch = threadTimes.of(seen, span, beginNanos, sliceStartNanos);
                if (stretch == null) {
                    return;
                } else if (stretch.toNanos() <= sliceStartNanos + sliceNanos) {
                    sum(stretch.sample());
                } else {
                    stretches.add(stretch);
                }
                if (!seen.eventName.isEmpty()) {
                    event(seen, span, out);
                }
            }
        }
    }

    private void event(Observation seen, long span, Output out) throws IOException {
        FieldValues fields = new FieldValues(seen.measurements, seen.metadata);
        out.encoder.event(seen.eventName, seen.thread, Math.max(beginNanos, seen.startNanos), span, 0, fields);
    }

    /** It has bytes and no time. */
    private void allocation(Observation seen, long span) {
        CallStack stack = stacks.convert(seen.stack).stack();
        if (!stack.isEmpty()
                && !ThreadTimes.isRecorders(seen)
                && (seen.kind == Kind.ALLOCATION || !settings.seenTypes.contains(JfrTypes.ALLOCATION))) {
            sum(new StackSample(seen.threadId, seen.thread, span, Activity.RUNNING, stack, 0, 0, seen.amount, 0, null));
        }
    }

    private void sum(StackSample sample) {
        samples.merge(new SumKey(sample.threadId(), sample.span(), SampleKey.of(sample)), sample, StackSample::plus);
    }

    private void advance(long timeNanos) throws IOException {
        while (timeNanos > sliceStartNanos + sliceNanos) {
            endSlice(sliceStartNanos + sliceNanos);
        }
    }

    private void endSlice(long endNanos) throws IOException {
        stretches.replaceAll(stretch -> sumPart(stretch, endNanos));
        stretches.removeIf(stretch -> stretch.toNanos() <= endNanos);
        long gcNanos = 0;
        for (Observation pause : pauses) {
            boolean late = pause.endNanos <= sliceStartNanos;
            gcNanos += late
                    ? pause.durationNanos()
                    : Math.max(0, Math.min(pause.endNanos, endNanos) - Math.max(pause.startNanos, sliceStartNanos));
        }
        pauses.removeIf(pause -> pause.endNanos <= endNanos);
        long interval = chunks.recordedNanos(sliceStartNanos, endNanos);
        long cpuNanos = (long) ((double) interval * (double) cpuMillionths / 1e6 * (double) settings.processors);
        Output out = stream();
        out.spans.endUntil(endNanos);
        // A round lies just inside its slice, so that a time range takes whole slices.
        out.encoder.send(new SampleRound(
                Math.max(beginNanos, endNanos - 1),
                interval,
                0,
                new SampleRound.JvmUsage(gcNanos, cpuNanos, heapUsedBytes, settings.heapMaxBytes),
                List.copyOf(samples.values()),
                List.copyOf(callSites)));
        out.encoder.tick(endNanos);
        samples.clear();
        callSites.clear();
        sliceStartNanos = endNanos;
    }

    /** Adds the part of a stretch that lies before a time, and returns the rest. A measured wait is one sample in each slice. */
    private Stretch sumPart(Stretch stretch, long untilNanos) {
        StackSample whole = stretch.sample();
        long nanos = Math.max(0, Math.min(untilNanos, stretch.toNanos()) - stretch.fromNanos());
        if (nanos == 0) {
            return stretch;
        }
        long count = stretch.measured()
                ? 1
                : Math.round((double) whole.count() * (double) nanos / (double) whole.weightNanos());
        sum(resized(whole, count, nanos));
        return new Stretch(
                resized(whole, stretch.measured() ? 1 : whole.count() - count, whole.weightNanos() - nanos),
                stretch.fromNanos() + nanos,
                stretch.toNanos(),
                stretch.measured());
    }

    private static StackSample resized(StackSample sample, long count, long weightNanos) {
        return new StackSample(
                sample.threadId(),
                sample.thread(),
                sample.span(),
                sample.activity(),
                sample.stack(),
                count,
                weightNanos,
                0,
                sample.stillNanos(),
                sample.blocker());
    }
}
