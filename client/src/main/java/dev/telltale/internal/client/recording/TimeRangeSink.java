package dev.telltale.internal.client.recording;

import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.RecordCursor;
import dev.telltale.internal.protocol.RecordKind;
import dev.telltale.internal.protocol.Tick;
import dev.telltale.internal.protocol.sample.SampleDecoder;
import dev.telltale.internal.protocol.sample.SampleEncoder;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Passes on the part of a recording that lies in a time range. A span that began earlier gets its start as soon as
 * something in the range refers to it, so that trees keep their parents and endings their fields.
 */
final class TimeRangeSink implements FrameSink {
    private static final long MAX_HELD_BYTES = 32 << 20;
    private static final int ENTRY_BYTES = 96;

    private final TimeRange range;
    private final FrameSink next;
    private final Map<Integer, ProgramState> programs = new HashMap<>();
    private final RecordCursor record = new RecordCursor();
    private final ByteArrayOutputStream kept = new ByteArrayOutputStream();

    /** The starts of the spans that were open as the range began, oldest first. */
    private final Map<Long, Start> open = new LinkedHashMap<>();

    private long heldBytes;
    private long originNanos;
    private long reachedNanos = -1;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Start(int program, long parent, byte[] bytes) {}

    /** How far one program's stream has been read. */
    private static final class ProgramState {
        long epochOffsetNanos;
        long nowNanos = -1;
        final SampleDecoder samplesIn = new SampleDecoder();
        final SampleEncoder samplesOut = new SampleEncoder();
    }

    TimeRangeSink(TimeRange range, FrameSink next) {
        this.range = range;
        this.next = next;
    }

    /** How far into the recording reading has come. */
    long reachedNanos() {
        return Math.max(0, reachedNanos);
    }

    @Override
    public boolean isFull() {
        return next.isFull()
                || (reachedNanos > range.toNanos()
                        && programs.values().stream().allMatch(state -> state.nowNanos > range.toNanos()));
    }

    @Override
    public void accept(int program, Frame frame) throws IOException {
        ProgramState state = programs.computeIfAbsent(program, key -> new ProgramState());
        if (state.nowNanos > range.toNanos()) {
            return;
        }
        switch (frame.kind()) {
            case Frame.TICK -> tick(program, state, Tick.read(frame));
            case Frame.BATCH -> batch(program, state, frame);
            case Frame.DROPS, SUMMARY -> {
                if (state.nowNanos >= range.fromNanos() && state.nowNanos < range.toNanos()) {
                    next.accept(program, frame);
                }
            }
            case Frame.SAMPLES -> samples(program, state, state.samplesIn.decode(frame));
            case PROFILE, PROFILE_STACKS -> {
                // A saved profile adds up the whole time. Without it, the samples of the spans in the range count.
            }
            case Frame.STATE -> {
                // Saved call paths add up the whole time, and cannot be narrowed.
                if (!frame.message().text("topic").equals(SavedPaths.TOPIC)) {
                    next.accept(program, frame);
                }
            }
            default -> next.accept(program, frame);
        }
    }

    private void tick(int program, ProgramState state, Tick tick) throws IOException {
        originNanos = reachedNanos < 0 ? tick.epochNanos() : originNanos;
        boolean first = state.nowNanos < 0;
        state.epochOffsetNanos = tick.epochNanos() - tick.monotonicNanos();
        state.nowNanos = Math.max(0, tick.epochNanos() - originNanos);
        reachedNanos = Math.max(reachedNanos, state.nowNanos);
        if (first || state.nowNanos > range.fromNanos()) {
            long epoch = originNanos + Math.max(range.fromNanos(), Math.min(state.nowNanos, range.toNanos()));
            next.accept(program, new Tick(epoch - state.epochOffsetNanos, epoch).toFrame());
        }
    }

    private void batch(int program, ProgramState state, Frame frame) throws IOException {
        kept.reset();
        for (record.reset(frame); record.next(); ) {
            long at = Math.max(0, record.timeNanos() + state.epochOffsetNanos - originNanos);
            if (record.kind() == RecordKind.THREAD) {
                kept.write(record.bytes(), record.recordOffset(), record.recordLength());
            } else if (at < range.fromNanos()) {
                track(program);
            } else if (at < range.toNanos()) {
                sendHeldStarts(record.span());
                sendHeldStarts(record.parent());
                kept.write(record.bytes(), record.recordOffset(), record.recordLength());
            }
        }
        if (kept.size() > 0) {
            next.accept(program, Frame.of(Frame.BATCH, kept.toByteArray()));
        }
    }

    /** Rounds refer to the stacks of earlier ones, so those in the range are encoded again. */
    private void samples(int program, ProgramState state, SampleRound round) throws IOException {
        long at = Math.max(0, round.timeNanos() + state.epochOffsetNanos - originNanos);
        if (at >= range.fromNanos() && at < range.toNanos()) {
            for (StackSample sample : round.samples()) {
                sendHeldStarts(sample.span());
            }
            for (Frame frame : state.samplesOut.encode(round)) {
                next.accept(program, frame);
            }
        }
    }

    private void track(int program) {
        if (record.kind().isEnding()) {
            release(record.span());
        } else if (record.kind() == RecordKind.START) {
            int from = record.recordOffset();
            release(record.span());
            open.put(
                    record.span(),
                    new Start(
                            program,
                            record.parent(),
                            Arrays.copyOfRange(record.bytes(), from, from + record.recordLength())));
            heldBytes += record.recordLength() + ENTRY_BYTES;
            while (heldBytes > MAX_HELD_BYTES) {
                release(open.keySet().iterator().next());
            }
        }
    }

    private void sendHeldStarts(long span) throws IOException {
        for (Start start = release(span); start != null; start = release(start.parent)) {
            next.accept(start.program, Frame.of(Frame.BATCH, start.bytes));
        }
    }

    private @Nullable Start release(long span) {
        Start start = open.isEmpty() ? null : open.remove(span);
        heldBytes -= start == null ? 0 : start.bytes.length + ENTRY_BYTES;
        return start;
    }
}
