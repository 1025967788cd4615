package dev.telltale.internal.stream;

import dev.telltale.internal.protocol.Records;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A fixed number of lanes over one bounded pool of chunks. A thread borrows any free lane for one record, so memory does
 * not grow with the number of threads, and a thread that is descheduled in the middle of a record delays no other
 * thread. Threads spread
 * out only when they collide, so only as many lanes get a chunk as there are threads writing at one moment.
 *
 * <p>Borrowing takes a compare-and-set, which costs as much as the rest of a record. So a quarter of the lanes may be kept
 * by busy threads, until they die.
 */
public final class Buffers {
    public static final int MAX_CHUNK_BYTES = 128 << 10;

    private static final int MAX_LANES = 64;

    /** Receives the bytes of whole records. The bytes are valid only during the call. */
    public interface Sink {
        void accept(byte[] bytes, int offset, int length);
    }

    private final Lane[] lanes;
    private final Queue<Lane.Chunk> free = new ConcurrentLinkedQueue<>();
    private final AtomicInteger unallocated;
    private final AtomicInteger lanesLeftToKeep;
    private final int chunkBytes;

    /** @param laneCount a power of two */
    public Buffers(int laneCount, int chunks, int chunkBytes) {
        this.chunkBytes = chunkBytes;
        this.unallocated = new AtomicInteger(chunks);
        this.lanesLeftToKeep = new AtomicInteger(laneCount / 4);
        this.lanes = new Lane[laneCount];
        Arrays.setAll(lanes, Lane::new);
    }

    /** A lane frees a chunk only after it has the next one, so there are at least two chunks for each lane. */
    static Buffers of(long maxBytes) {
        int chunkBytes =
                (int) Math.max(2L * Records.MAX_RECORD_BYTES, Math.min(MAX_CHUNK_BYTES, maxBytes / (2 * MAX_LANES)));
        int chunks = (int) (maxBytes / chunkBytes);
        return new Buffers(Math.min(MAX_LANES, Integer.highestOneBit(chunks / 2)), chunks, chunkBytes);
    }

    /**
     * Borrows a lane with room for a record, trying the preferred one first. Returns null, without waiting, if the
     * buffers are full or every lane is in use. The caller must {@link Lane#release} it.
     */
    public @Nullable Lane claim(int preferred) {
        Lane lane = lanes[preferred & (lanes.length - 1)];
        if (!lane.tryClaim()) {
            lane = claimAnother(preferred);
        }
        return lane == null || lane.hasRoom() ? lane : grow(lane);
    }

    /** Lets this thread keep the lane that it has claimed, unless too many lanes are already kept. */
    public void keep(Lane lane) {
        if (!lane.isKept() && lanesLeftToKeep.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
            lane.keep();
        }
    }

    /** Passes on every committed record, and returns the number of bytes. Only one thread may drain. */
    public long drain(Sink sink) {
        long bytes = 0;
        for (Lane lane : lanes) {
            bytes += lane.drain(sink, free);
            if (lane.takeBackFromDeadThread()) {
                lanesLeftToKeep.incrementAndGet();
            }
        }
        return bytes;
    }

    private @Nullable Lane claimAnother(int preferred) {
        for (int i = 1; i <= lanes.length; i++) {
            Lane lane = lanes[(preferred + i) & (lanes.length - 1)];
            if (lane.tryClaim()) {
                return lane;
            }
        }
        return null;
    }

    private @Nullable Lane grow(Lane lane) {
        boolean grown = false;
        try {
            Lane.Chunk chunk = free.poll();
            if (chunk == null && unallocated.get() > 0 && unallocated.getAndDecrement() > 0) {
                chunk = new Lane.Chunk(chunkBytes);
            }
            if (chunk != null) {
                lane.append(chunk);
                grown = true;
            }
        } finally {
            if (!grown) {
                lane.release();
            }
        }
        return grown ? lane : null;
    }
}
