package dev.telltale.internal.stream;

import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadRegistry;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.protocol.DropCounts;
import dev.telltale.internal.protocol.RecordWriter;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.value.Fields;
import dev.telltale.internal.value.Values;
import org.jspecify.annotations.Nullable;

/** Where emitting threads put records while a console or a recording is watching. */
public final class EventStream {
    private static final int MAX_THREAD_NAME = 128;
    private static final int RECORDS_OF_A_BUSY_THREAD = 4_096;

    private static volatile @Nullable Buffers buffers;
    private static volatile byte epoch = 1;
    private static volatile boolean dropsPending;

    private EventStream() {}

    public static boolean isWatched() {
        return buffers != null;
    }

    /**
     * A number that changes when a watcher may have missed records. Threads then send their names again, and spans
     * repeat their start's fields. It is never 0.
     */
    public static byte epoch() {
        return epoch;
    }

    /**
     * Writes one record, or counts it as dropped. An ending has only the fields not yet sent, unless it is flagged whole.
     *
     * @return the epoch in which it was written, or 0 if it was not
     */
    public static byte write(
            @Nullable Object[] thread,
            RecordName name,
            int kind,
            int flags,
            @Nullable SpanScope scope,
            long timeNanos,
            long durationNanos,
            Fields fields) {
        Buffers open = buffers;
        if (open == null) {
            return 0;
        }
        byte writtenIn = epoch;
        int[] numbers = ThreadState.numbers(thread);
        Lane lane = null;
        try {
            String threadName = Thread.currentThread().getName();
            if (ThreadState.renamed(thread, threadName) || numbers[ThreadState.ANNOUNCED_EPOCH] != writtenIn) {
                ThreadRegistry.join(thread);
                numbers[ThreadState.ANNOUNCED_EPOCH] = announce(open, numbers, threadName) ? writtenIn : 0;
            }
            lane = open.claim(numbers[ThreadState.LANE]);
            if (lane != null) {
                numbers[ThreadState.LANE] = lane.index();
                if (++numbers[ThreadState.RECORDS] % RECORDS_OF_A_BUSY_THREAD == 0) {
                    open.keep(lane);
                }
                byte[] bytes = lane.bytes();
                int start = lane.position();
                int at = header(bytes, start, name, kind, flags, numbers[ThreadState.THREAD_ID], timeNanos, scope);
                if (Records.isEnding(kind)) {
                    at = RecordWriter.fixed(bytes, at, durationNanos);
                }
                boolean all = !Records.isEnding(kind) || (flags & Records.WHOLE) != 0;
                at = FieldWriter.write(bytes, start, at, name, fields, all);
                lane.commit(RecordWriter.end(bytes, start, at));
                return writtenIn;
            }
        } catch (RuntimeException | LinkageError | VirtualMachineError unwritable) {
            // The thread is probably out of stack or memory. Nothing was committed, and the program continues without
            // this record.
        } finally {
            if (lane != null) {
                lane.release();
            }
        }
        name.dropped().incrementAndGet();
        if (!dropsPending) {
            dropsPending = true;
        }
        return 0;
    }

    /** Starts accepting records. This method and the public ones below it are for the drain thread only. */
    public static Buffers open(long maxBytes) {
        Buffers opened = Buffers.of(maxBytes);
        buffers = opened;
        return opened;
    }

    public static void close() {
        buffers = null;
    }

    public static void nextEpoch() {
        epoch = (byte) (epoch % Byte.MAX_VALUE + 1);
    }

    /** Reports and resets the counts of events that found no room. */
    public static void takeDrops(Iterable<? extends RecordName> names, DropCounts.Visitor<RuntimeException> visitor) {
        if (dropsPending) {
            dropsPending = false;
            for (RecordName name : names) {
                if (name.dropped().get() != 0) {
                    visitor.dropped(name.id(), name.dropped().getAndSet(0));
                }
            }
        }
    }

    private static int header(
            byte[] bytes,
            int at,
            RecordName name,
            int kind,
            int flags,
            int threadId,
            long time,
            @Nullable SpanScope scope) {
        long span = scope == null ? 0 : scope.id();
        long parent = scope == null ? 0 : scope.parentId();
        if (scope != null
                && kind != Records.EVENT
                && scope.outer() instanceof SpanLink link
                && link.hasForeignTrace()) {
            flags |= Records.HAS_TRACE | (link.isRemote() ? Records.REMOTE_PARENT : 0);
            at = RecordWriter.begin(bytes, at, kind, flags, name.id(), threadId, time, span, parent);
            return RecordWriter.fixed(bytes, RecordWriter.fixed(bytes, at, link.traceHigh()), link.traceLow());
        }
        return RecordWriter.begin(bytes, at, kind, flags, name.id(), threadId, time, span, parent);
    }

    private static boolean announce(Buffers open, int[] numbers, String threadName) {
        if (threadName.isEmpty()) {
            return true;
        }
        Lane lane = open.claim(numbers[ThreadState.LANE]);
        if (lane == null) {
            return false;
        }
        try {
            byte[] bytes = lane.bytes();
            int start = lane.position();
            int at = RecordWriter.begin(bytes, start, Records.THREAD, 0, 0, numbers[ThreadState.THREAD_ID], 0, 0, 0);
            at = RecordWriter.text(bytes, at, bytes.length, Values.clip(threadName, MAX_THREAD_NAME));
            lane.commit(RecordWriter.end(bytes, start, at));
            return true;
        } finally {
            lane.release();
        }
    }
}
