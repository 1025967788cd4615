package dev.telltale.internal.client.recording;

import dev.telltale.internal.protocol.DropCounts;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.RecordCursor;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the events that pass, and lets none through after a limit. */
final class CountingSink implements FrameSink {
    private final FrameSink next;
    private final long limit;
    private final RecordCursor record = new RecordCursor();
    private final AtomicLong events = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();

    CountingSink(FrameSink next, long limit) {
        this.next = next;
        this.limit = limit;
    }

    long events() {
        return events.get();
    }

    long dropped() {
        return dropped.get();
    }

    @Override
    public boolean isFull() {
        return events.get() >= limit;
    }

    @Override
    public void accept(int program, Frame frame) throws IOException {
        if (isFull()) {
            return;
        } else if (frame.kind() == Frame.DROPS) {
            DropCounts.read(frame, (nameId, count) -> dropped.addAndGet(count));
        }
        next.accept(program, frame.kind() == Frame.BATCH ? upToLimit(frame) : frame);
    }

    private Frame upToLimit(Frame batch) throws ProtocolException {
        long count = events.get();
        int end = batch.offset();
        for (record.reset(batch); count < limit && record.next(); ) {
            count += record.kind().isEvent() ? 1 : 0;
            end = record.recordOffset() + record.recordLength();
        }
        events.set(count);
        return count < limit ? batch : new Frame(Frame.BATCH, batch.bytes(), batch.offset(), end - batch.offset());
    }
}
