package dev.telltale.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.protocol.Bytes;
import dev.telltale.internal.protocol.Records;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class BuffersTest {
    private static final int CHUNK = Records.MAX_RECORD_BYTES + 1_024;

    @Test
    void everyCommittedRecordIsDrainedExactlyOnce() {
        Buffers buffers = new Buffers(16, 80, CHUNK);
        AtomicInteger next = new AtomicInteger();
        AtomicInteger refused = new AtomicInteger();
        List<Thread> writers = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            writers.add(new Thread(() -> {
                for (int n = 0; n < 100_000; n++) {
                    refused.addAndGet(write(buffers, next.getAndIncrement()) ? 0 : 1);
                }
            }));
        }
        BitSet seen = new BitSet();
        AtomicInteger drained = new AtomicInteger();
        Buffers.Sink sink = (bytes, offset, length) -> {
            for (int at = offset; at < offset + length; at += 4) {
                seen.set(Bytes.getInt(bytes, at));
                drained.incrementAndGet();
            }
        };

        writers.forEach(Thread::start);
        while (writers.stream().anyMatch(Thread::isAlive)) {
            buffers.drain(sink);
        }
        buffers.drain(sink);

        assertThat(seen.cardinality())
                .isEqualTo(drained.get())
                .isEqualTo(800_000 - refused.get())
                .isPositive();
    }

    @Test
    void fullBuffersRefuseAtOnceAndRecoverWhenDrained() {
        Buffers buffers = new Buffers(4, 3, CHUNK);
        int written = 0;
        while (write(buffers, written)) {
            written++;
        }

        assertThat(written).isEqualTo(3 * 257);
        assertThat(buffers.drain((bytes, offset, length) -> {})).isEqualTo(written * 4L);
        assertThat(write(buffers, 0)).isTrue();
    }

    @Test
    void aWriterThatStallsInMidRecordHoldsUpNobody() {
        Buffers buffers = new Buffers(4, 3, CHUNK);
        Lane stalled = buffers.claim(0);
        Bytes.putInt(stalled.bytes(), stalled.position(), 1);

        assertThat(write(buffers, 2)).isTrue();
        assertThat(buffers.drain((bytes, offset, length) ->
                        assertThat(Bytes.getInt(bytes, offset)).isEqualTo(2)))
                .isEqualTo(4);
    }

    @Test
    void aKeptLaneServesOnlyItsThreadAndComesBackWhenThatDies() throws InterruptedException {
        Buffers buffers = new Buffers(4, 8, CHUNK);
        Thread keeper = new Thread(() -> write(buffers, 999));
        keeper.start();
        keeper.join();
        Lane other = buffers.claim(0);
        other.release();
        assertThat(other.index()).isEqualTo(1);

        buffers.drain((bytes, offset, length) -> {});
        write(buffers, 999);
        assertThat(buffers.claim(0).index()).isZero();
        assertThat(buffers.claim(0).index())
                .as("a record nested in the keeper's own")
                .isEqualTo(1);
    }

    @Test
    void theSmallestBuffersKeepFlowingOnceEveryLaneHasAChunk() {
        Buffers buffers = Buffers.of(1 << 20);
        for (int round = 0; round < 1_000; round++) {
            Lane lane = buffers.claim(round);
            lane.commit(lane.bytes().length);
            lane.release();
            assertThat(buffers.drain((bytes, offset, length) -> {})).isPositive();
        }
    }

    private static boolean write(Buffers buffers, int value) {
        Lane lane = buffers.claim(0);
        if (lane != null) {
            if (value % 1_000 == 999) {
                buffers.keep(lane);
            }
            Bytes.putInt(lane.bytes(), lane.position(), value);
            lane.commit(lane.position() + 4);
            lane.release();
        }
        return lane != null;
    }
}
