package dev.telltale.internal.server;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayDeque;
import java.util.Deque;

/** The bytes that are not yet written to one subscriber. Blocks are reused, so a steady stream makes no garbage. */
final class Outbox {
    private static final int BLOCK_BYTES = 64 << 10;
    private static final int MAX_SPARE_BLOCKS = 64;

    /** Each block holds its unsent bytes between position and limit. */
    private final Deque<ByteBuffer> blocks = new ArrayDeque<>();

    private final Deque<ByteBuffer> spare = new ArrayDeque<>();
    private long size;

    long size() {
        return size;
    }

    void add(byte[] bytes, int offset, int length) {
        size += length;
        while (length > 0) {
            ByteBuffer last = blocks.peekLast();
            if (last == null || last.limit() == BLOCK_BYTES) {
                last = spare.isEmpty() ? ByteBuffer.allocate(BLOCK_BYTES) : spare.removeLast();
                blocks.addLast(last.limit(0));
            }
            int at = last.limit();
            int count = Math.min(length, BLOCK_BYTES - at);
            last.limit(at + count).put(at, bytes, offset, count);
            offset += count;
            length -= count;
        }
    }

    /** Writes as much as the channel takes, up to about a limit. */
    void flush(WritableByteChannel channel, long maxBytes) throws IOException {
        long floor = size - maxBytes;
        for (ByteBuffer first = blocks.peekFirst(); first != null && size > floor; first = blocks.peekFirst()) {
            int written = channel.write(first);
            size -= written;
            if (written == 0) {
                return;
            } else if (!first.hasRemaining()) {
                blocks.removeFirst();
                if (spare.size() < MAX_SPARE_BLOCKS) {
                    spare.addLast(first);
                }
            }
        }
    }
}
