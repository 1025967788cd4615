package dev.telltale.internal.bench.flame;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.span.MemoryBudget;
import dev.telltale.internal.client.span.PrefixState;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.span.TraceAssembler;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.RecordCursor;
import dev.telltale.internal.protocol.RecordWriter;
import dev.telltale.internal.protocol.Records;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded traces, built by the real assembler. Each span has a text field, and one in a thousand has failed. */
final class HugeTraces {
    private static final long LENGTH_NANOS = 60_000_000_000L;

    private final Random random = new Random(1);
    private final List<PrefixState> names = IntStream.range(0, 40)
            .mapToObj(i -> new PrefixState("shop.service" + i + ".call"))
            .toList();
    private final List<Trace> finished = new ArrayList<>();
    private final TraceAssembler assembler = new TraceAssembler(new MemoryBudget(Long.MAX_VALUE, 0), finished::add);
    private final ProgramRun source = new ProgramRun(Message.of(null));
    private final byte[] record = new byte[Records.MAX_RECORD_BYTES];
    private final byte[] fields;
    private long count;

    private record Added(long id, long fromNanos, long nanos) {}

    private HugeTraces() {
        int end = RecordWriter.text(record, RecordWriter.key(record, 0, 0, false), record.length, "sql");
        fields = Arrays.copyOf(record, RecordWriter.text(record, end, record.length, "select * from t where id = ?"));
    }

    /** Two to eight children of uneven length for each span; one parent in fifty runs them in parallel. */
    static Trace tree(int spans) throws ProtocolException {
        HugeTraces trace = new HugeTraces();
        Random random = trace.random;
        Deque<Added> parents = new ArrayDeque<>(List.of(trace.add(0, 0, LENGTH_NANOS)));
        while (trace.count < spans) {
            Added parent = parents.remove();
            int children = 2 + random.nextInt(7);
            long slot = parent.nanos / children;
            boolean parallel = random.nextInt(50) == 0;
            for (int i = 0; i < children && trace.count < spans; i++) {
                long from = parent.fromNanos + (parallel ? i * slot / 2 : i * slot);
                parents.add(trace.add(parent.id, from, (long) (slot * random.nextDouble(0.6, 1))));
            }
        }
        return trace.finish();
    }

    /** One parent and all the rest its children. */
    static Trace flat(int spans) throws ProtocolException {
        HugeTraces trace = new HugeTraces();
        Added root = trace.add(0, 0, LENGTH_NANOS);
        long slot = LENGTH_NANOS / spans;
        for (int i = 1; i < spans; i++) {
            trace.add(root.id, i * slot, (long) (slot * trace.random.nextDouble(0.3, 1)));
        }
        return trace.finish();
    }

    /** A recursion in which each level also makes one short call. */
    static Trace deep(int depth) throws ProtocolException {
        HugeTraces trace = new HugeTraces();
        Added parent = trace.add(0, 0, LENGTH_NANOS);
        long step = LENGTH_NANOS / depth / 3;
        for (int i = 1; i < depth; i++) {
            trace.add(parent.id, parent.fromNanos, step / 2);
            parent = trace.add(parent.id, parent.fromNanos + step, parent.nanos - 2 * step);
        }
        return trace.finish();
    }

    private Added add(long parent, long fromNanos, long nanos) throws ProtocolException {
        int kind = random.nextInt(1_000) == 0 ? Records.EXCEPTION : Records.STOP;
        int at = RecordWriter.begin(record, 0, kind, 0, 0, 0, 0, ++count, parent);
        RecordCursor cursor =
                new RecordCursor().reset(record, 0, RecordWriter.end(record, 0, RecordWriter.fixed(record, at, nanos)));
        cursor.next();
        assembler.end(source, names.get(random.nextInt(names.size())), cursor, fromNanos + nanos, "main", fields);
        return new Added(count, fromNanos, nanos);
    }

    private Trace finish() {
        assembler.close(source);
        return finished.get(0);
    }
}
