package dev.telltale.internal.stream;

import dev.telltale.internal.protocol.Records;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * A queue of chunks with one writer at a time and one reader. The reader sees a record only once it is committed. The
 * words that a writer changes sit in the middle of arrays, to keep them off the cache lines of other lanes.
 */
public final class Lane {
    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(int[].class);
    private static final int PADDED_LENGTH = 32;
    private static final int WORD = 16;

    private static final int FREE = 0;
    private static final int BORROWED = 1;
    /**
     * Only the thread that keeps the lane switches between these two states, so no atomic update is needed. A record
     * that is written inside another finds the lane in use.
     */
    private static final int KEPT = 2;

    private static final int KEPT_IN_USE = 3;

    private final int index;
    private final int[] claimed = new int[PADDED_LENGTH];
    /** The chunk being written. At first it is empty, so that an unused lane takes no memory. */
    private Chunk tail = new Chunk(0);

    private volatile @Nullable Thread keeper;
    private Chunk head = tail;
    private int drainedBytes;

    Lane(int index) {
        this.index = index;
    }

    static final class Chunk {
        private final byte[] bytes;
        private final int[] committed = new int[PADDED_LENGTH];
        private volatile @Nullable Chunk next;

        Chunk(int size) {
            bytes = new byte[size];
        }
    }

    public int index() {
        return index;
    }

    /** Where the writer puts its record. */
    public byte[] bytes() {
        return tail.bytes;
    }

    public int position() {
        return tail.committed[WORD];
    }

    /** Publishes the bytes up to a position. */
    public void commit(int position) {
        WORDS.setRelease(tail.committed, WORD, position);
    }

    public void release() {
        WORDS.setRelease(claimed, WORD, isKept() ? KEPT : FREE);
    }

    boolean tryClaim() {
        int state = (int) WORDS.getOpaque(claimed, WORD);
        if (state == KEPT && keeper == Thread.currentThread()) {
            WORDS.setOpaque(claimed, WORD, KEPT_IN_USE);
            return true;
        }
        return state == FREE && WORDS.compareAndSet(claimed, WORD, FREE, BORROWED);
    }

    boolean isKept() {
        return keeper != null;
    }

    void keep() {
        keeper = Thread.currentThread();
    }

    /**
     * Frees the lane if its keeper has died. Once {@code isAlive} returns false, all of that thread's writes are
     * visible.
     */
    boolean takeBackFromDeadThread() {
        Thread thread = keeper;
        if (thread == null || thread.isAlive()) {
            return false;
        }
        keeper = null;
        release();
        return true;
    }

    boolean hasRoom() {
        return tail.bytes.length - position() >= Records.MAX_RECORD_BYTES;
    }

    void append(Chunk chunk) {
        tail.next = chunk;
        tail = chunk;
    }

    /**
     * Stops at the chunk that was last when the call began, so that a fast writer cannot keep the reader in this lane.
     */
    long drain(Buffers.Sink sink, Queue<Chunk> free) {
        Chunk last = head;
        for (Chunk next = last.next; next != null; next = next.next) {
            last = next;
        }
        long total = 0;
        while (true) {
            Chunk chunk = head;
            // The writer has left every chunk before the last, so their lengths are final. The last one may still grow.
            int committed = (int) WORDS.getAcquire(chunk.committed, WORD);
            if (committed > drainedBytes) {
                sink.accept(chunk.bytes, drainedBytes, committed - drainedBytes);
                total += committed - drainedBytes;
                drainedBytes = committed;
            }
            Chunk next = chunk.next;
            if (chunk == last || next == null) {
                return total;
            }
            head = next;
            drainedBytes = 0;
            if (chunk.bytes.length > 0) {
                chunk.committed[WORD] = 0;
                chunk.next = null;
                free.add(chunk);
            }
        }
    }
}
