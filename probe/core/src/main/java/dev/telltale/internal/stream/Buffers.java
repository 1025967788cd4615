package dev.telltale.internal.stream;

import dev.telltale.internal.protocol.Records;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A fixed number of lanes over one bounded pool of chunks. A thread borrows any free lane for one record, so memory does
 * not grow with the number of threads, and a thread that is descheduled in mid-record holds up nobody. Threads spread
 * out only when they collide, so only as many lanes get a chunk as there are threads writing at one moment.
 */
public final class Buffers {
    public static final int CHUNK_BYTES = 128 << 10;
    static final int LANES = 64;

    /** Takes the bytes of whole records. They last only until it returns. */
    public interface Sink {
        void accept(byte[] bytes, int offset, int length);
    }

    private final Lane[] lanes = new Lane[LANES];
    private final Queue<Lane.Chunk> free = new ConcurrentLinkedQueue<>();
    private final AtomicInteger unallocated;
    private final int chunkBytes;

    public Buffers(long maxBytes, int chunkBytes) {
        if (chunkBytes < Records.MAX_RECORD_BYTES) {
            throw new IllegalArgumentException("A chunk must hold the largest record");
        }
        this.chunkBytes = chunkBytes;
        this.unallocated = new AtomicInteger((int) (maxBytes / chunkBytes));
        for (int i = 0; i < LANES; i++) {
            lanes[i] = new Lane(i);
        }
    }

    /**
     * Borrows a lane with room for a record, trying the preferred one first. Returns null, without waiting, if the buffers
     * are full or every lane is in use. The caller must {@link Lane#release} it.
     */
    public @Nullable Lane claim(int preferred) {
        Lane lane = lanes[preferred & (LANES - 1)];
        if (!lane.tryClaim()) {
            lane = claimAnother(preferred);
        }
        return lane == null || lane.hasRoom() ? lane : grow(lane);
    }

    /** Passes on every committed record, and returns the number of bytes. Only one thread may drain. */
    public long drain(Sink sink) {
        long bytes = 0;
        for (Lane lane : lanes) {
            bytes += lane.drain(sink, free);
        }
        return bytes;
    }

    private @Nullable Lane claimAnother(int preferred) {
        for (int i = 1; i <= LANES; i++) {
            Lane lane = lanes[(preferred + i) & (LANES - 1)];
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
