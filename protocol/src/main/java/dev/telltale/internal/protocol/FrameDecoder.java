package dev.telltale.internal.protocol;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Splits a byte stream into frames and joins chunks. It works with blocking and non-blocking channels, and is not
 * thread-safe.
 */
public final class FrameDecoder {
    private final int maxMessageBytes;
    private byte[] buffer;
    private int start;
    private int end;
    private @Nullable ByteArrayOutputStream chunks;
    private int chunkKind;

    private FrameDecoder(int initialBytes, int maxMessageBytes) {
        this.buffer = new byte[initialBytes];
        this.maxMessageBytes = maxMessageBytes;
    }

    /** For what a probe sends, or a recording holds. */
    public static FrameDecoder forStream() {
        return new FrameDecoder(256 << 10, Frame.MAX_MESSAGE_BYTES);
    }

    /** For what a console sends. */
    public static FrameDecoder forRequests() {
        return new FrameDecoder(1 << 10, Frame.MAX_REQUEST_BYTES);
    }

    /** Reads once, after {@link #next} has returned null. Returns the number of bytes, or -1 at the end. */
    public int read(ReadableByteChannel channel) throws IOException {
        System.arraycopy(buffer, start, buffer, 0, end - start);
        end -= start;
        start = 0;
        if (end == buffer.length) {
            buffer = Arrays.copyOf(buffer, buffer.length * 2);
        }
        int count = channel.read(ByteBuffer.wrap(buffer, end, buffer.length - end));
        end += Math.max(count, 0);
        return count;
    }

    /** The next whole frame that has been read, or null when more bytes are needed. */
    public @Nullable Frame next() throws ProtocolException {
        while (end - start >= Frame.HEADER_BYTES) {
            int length = Bytes.getInt(buffer, start);
            int kind = buffer[start + 4] & 0xff;
            int limit = Math.min(Frame.MAX_PAYLOAD_BYTES, maxMessageBytes);
            if (length < 0 || length > limit) {
                throw new ProtocolException(
                        "a frame of " + Integer.toUnsignedString(length) + " bytes is over the limit of " + limit);
            }
            if (kind == 0) {
                throw new ProtocolException("a frame has no kind");
            }
            int payload = start + Frame.HEADER_BYTES;
            if (end - payload < length) {
                return null;
            }
            start = payload + length;
            if (chunks == null && (kind & Frame.MORE) == 0) {
                return new Frame(kind, buffer, payload, length);
            }
            Frame joined = join(kind, payload, length);
            if (joined != null) {
                return joined;
            }
        }
        return null;
    }

    /** Blocks for the next frame. Returns null at the end of the stream; see {@link #midFrame}. */
    public @Nullable Frame take(ReadableByteChannel channel) throws IOException {
        Frame frame = next();
        while (frame == null && read(channel) >= 0) {
            frame = next();
        }
        return frame;
    }

    /** Whether part of a frame is waiting. At the end of a stream, this means that it was cut off. */
    public boolean midFrame() {
        return end > start || chunks != null;
    }

    private @Nullable Frame join(int kind, int payload, int length) throws ProtocolException {
        ByteArrayOutputStream joined = chunks;
        if (joined == null) {
            joined = new ByteArrayOutputStream();
            chunkKind = kind & ~Frame.MORE;
        } else if (chunkKind != (kind & ~Frame.MORE)) {
            throw new ProtocolException("a message in chunks was interrupted by another frame");
        }
        if (joined.size() + length > maxMessageBytes) {
            throw new ProtocolException("a message is over the limit of " + maxMessageBytes + " bytes");
        }
        joined.write(buffer, payload, length);
        boolean more = (kind & Frame.MORE) != 0;
        chunks = more ? joined : null;
        return more ? null : Frame.of(chunkKind, joined.toByteArray());
    }
}
