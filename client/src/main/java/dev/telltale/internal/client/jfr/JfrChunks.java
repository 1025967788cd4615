package dev.telltale.internal.client.jfr;

import dev.telltale.internal.client.feed.ClientException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of a Flight Recorder file, from their headers. The JDK's reader reports no progress, refuses a chunk that is cut
 * off, and waits for one that is still being written. This gives the progress, and a repaired copy for the other two.
 */
final class JfrChunks {
    private static final int MAGIC = 0x464c5200;
    private static final int HEADER_BYTES = 68;
    private static final int SIZE_AT = 8;
    private static final int CHECKPOINT_AT = 16;
    private static final int METADATA_AT = 24;
    private static final int START_AT = 32;
    private static final int DURATION_AT = 40;
    private static final int STATE_AT = 64;
    private static final int METADATA_EVENT = 0;
    private static final int CHECKPOINT_EVENT = 1;

    /** Later times, in the year 2116, are damage. With this bound, sums of two times do not overflow. */
    private static final long MAX_NANOS = Long.MAX_VALUE / 2;

    private final Path file;
    private final List<Chunk> chunks = new ArrayList<>();
    private long usableBytes;
    private long fileBytes;

    /** The header that makes the last chunk readable, if that chunk is not whole. */
    private @Nullable ByteBuffer repairedHeader;

    private record Chunk(long position, long size, long startNanos, long endNanos) {}

    /** @throws ClientException if no chunk can be read */
    JfrChunks(Path file) throws IOException, ClientException {
        this.file = file;
        try (FileChannel channel = FileChannel.open(file)) {
            fileBytes = channel.size();
            while (repairedHeader == null && addChunk(channel)) {
                usableBytes += last().size();
            }
        }
        if (chunks.isEmpty()) {
            throw new ClientException(file
                    + " is a Flight Recorder file that is cut off or damaged before the names of its events."
                    + " Copy it again, or record it again.");
        }
    }

    long startNanos() {
        return chunks.stream().mapToLong(Chunk::startNanos).min().orElseThrow();
    }

    long endNanos() {
        return chunks.stream().mapToLong(Chunk::endNanos).max().orElseThrow();
    }

    /** The share of the file that lies before a time. */
    double shareBefore(long timeNanos) {
        double bytes = 0;
        for (Chunk chunk : chunks) {
            double part = (double) (timeNanos - chunk.startNanos) / Math.max(1, chunk.endNanos - chunk.startNanos);
            bytes += (double) chunk.size * Math.max(0, Math.min(1, part));
        }
        return bytes / (double) usableBytes;
    }

    /** How much of a stretch of time the chunks cover. Files that were joined may have gaps between them. */
    long recordedNanos(long fromNanos, long toNanos) {
        long nanos = 0;
        for (Chunk chunk : chunks) {
            nanos += Math.max(0, Math.min(toNanos, chunk.endNanos) - Math.max(fromNanos, chunk.startNanos));
        }
        return Math.min(nanos, toNanos - fromNanos);
    }

    boolean isWhole() {
        return repairedHeader == null && usableBytes == fileBytes;
    }

    String cutOffWarning() {
        return file + " is cut off or damaged at byte " + usableBytes + " of " + fileBytes
                + ", or its JVM was still writing it. It was read up to there, and its last events may be missing.";
    }

    /** Writes the part that can be read, as a whole file. */
    void copyRepaired(Path copy) throws IOException {
        try (FileChannel in = FileChannel.open(file);
                FileChannel out = FileChannel.open(copy, StandardOpenOption.WRITE)) {
            for (long done = 0, step = 1; done < usableBytes && step > 0; done += step) {
                step = in.transferTo(done, usableBytes - done, out);
            }
            if (repairedHeader != null) {
                out.write(repairedHeader.clear(), last().position());
            }
        }
    }

    private Chunk last() {
        return chunks.get(chunks.size() - 1);
    }

    private boolean addChunk(FileChannel channel) throws IOException {
        ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
        if (channel.read(header, usableBytes) < HEADER_BYTES || header.getInt(0) != MAGIC) {
            return false;
        }
        long size = header.getLong(SIZE_AT);
        long start = header.getLong(START_AT);
        long duration = header.getLong(DURATION_AT);
        if (start <= 0 || start > MAX_NANOS || duration < 0 || duration > MAX_NANOS - start) {
            return false;
        }
        long left = fileBytes - usableBytes;
        boolean whole = size > HEADER_BYTES
                && size <= left
                && header.get(STATE_AT) == 0
                && LongStream.of(header.getLong(CHECKPOINT_AT), header.getLong(METADATA_AT))
                        .allMatch(position -> position >= HEADER_BYTES && position < size);
        if (!whole) {
            if (!repair(channel, header, size > HEADER_BYTES ? Math.min(size, left) : left)) {
                return false;
            }
            repairedHeader = header;
        }
        chunks.add(new Chunk(usableBytes, header.getLong(SIZE_AT), start, start + duration));
        return true;
    }

    /** Makes a header end its chunk at the last whole checkpoint, which has the stacks and threads of the events before it. */
    private boolean repair(FileChannel channel, ByteBuffer header, long available) throws IOException {
        InputStream in = new BufferedInputStream(Channels.newInputStream(channel.position(usableBytes + HEADER_BYTES)));
        long checkpoint = 0;
        long metadata = 0;
        long end = 0;
        for (long at = HEADER_BYTES, size; at < available; at += size) {
            in.mark(32);
            size = readNumber(in);
            long type = readNumber(in);
            if (size <= 0 || type < 0 || size > available - at) {
                break;
            } else if (type == CHECKPOINT_EVENT || type == METADATA_EVENT) {
                checkpoint = type == CHECKPOINT_EVENT ? at : checkpoint;
                metadata = type == METADATA_EVENT ? at : metadata;
                end = at + size;
            }
            in.reset();
            in.skipNBytes(size);
        }
        header.putLong(SIZE_AT, end).putLong(CHECKPOINT_AT, checkpoint).putLong(METADATA_AT, metadata);
        header.put(STATE_AT, (byte) 0);
        return checkpoint > 0 && metadata > 0;
    }

    /** Seven bits a byte, the lowest first. Returns -1 at the end of the file, and for a number of over 56 bits. */
    private static long readNumber(InputStream in) throws IOException {
        long number = 0;
        for (int shift = 0, next; shift < 56 && (next = in.read()) >= 0; shift += 7) {
            number |= (long) (next & 0x7f) << shift;
            if (next < 0x80) {
                return number;
            }
        }
        return -1;
    }
}
