package dev.telltale.internal.bench.stress;

import dev.telltale.internal.protocol.Bytes;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.stream.Buffers;
import dev.telltale.internal.stream.Lane;

/** The real buffers with chunks that hold one record each, so that every write links a chunk and every drain frees one. */
final class Pipe {
    /** What {@link #drain} gives for a record whose two halves disagree. */
    static final int TORN = -1_000;

    private final Buffers buffers;

    Pipe(int chunks) {
        buffers = new Buffers(4, chunks, Records.MAX_RECORD_BYTES);
    }

    /** Returns the value if it was written, and 0 if it was refused. */
    int write(int value) {
        Lane lane = buffers.claim(0);
        if (lane == null) {
            return 0;
        }
        buffers.keep(lane);
        int at = lane.position();
        Bytes.putInt(lane.bytes(), at, value);
        Bytes.putInt(lane.bytes(), at + 4, -value);
        lane.commit(at + 8);
        lane.release();
        return value;
    }

    /** The sum of the values that were there. */
    int drain() {
        int[] sum = {0};
        buffers.drain((bytes, offset, length) -> {
            for (int at = offset; at < offset + length; at += 8) {
                int value = Bytes.getInt(bytes, at);
                sum[0] += value != 0 && value == -Bytes.getInt(bytes, at + 4) ? value : TORN;
            }
        });
        return sum[0];
    }
}
