package dev.telltale.internal.protocol;

import java.io.ByteArrayOutputStream;
import java.util.zip.CRC32C;

/** Computes the checksums of one recording while it is written or read. It is not thread-safe. */
public final class Checksum {
    /**
     * A frame kind that only files have. It holds the CRC-32C of the kinds and payloads of the frames since the
     * previous checksum.
     */
    public static final int KIND = 34;

    private final CRC32C crc = new CRC32C();

    /**
     * The bytes to write for a frame. A checksum is put before each tick and bye frame, because a reader may stop at
     * either.
     */
    public byte[] encode(Frame frame) {
        if (frame.kind() != Frame.TICK && frame.kind() != Frame.BYE) {
            add(frame);
            return frame.encode();
        }
        byte[] sum = new byte[Integer.BYTES];
        Bytes.putInt(sum, 0, take());
        add(frame);
        ByteArrayOutputStream both = new ByteArrayOutputStream();
        both.writeBytes(Frame.of(KIND, sum).encode());
        both.writeBytes(frame.encode());
        return both.toByteArray();
    }

    /** Adds a frame to the checksum. Use it for a frame that was read, or that is written without {@link #encode}. */
    public void add(Frame frame) {
        crc.update(frame.kind());
        crc.update(frame.bytes(), frame.offset(), frame.length());
    }

    /** Whether this checksum frame matches the frames since the previous one. */
    public boolean matches(Frame checksum) {
        int expected = take();
        return checksum.length() == Integer.BYTES && Bytes.getInt(checksum.bytes(), checksum.offset()) == expected;
    }

    private int take() {
        int value = (int) crc.getValue();
        crc.reset();
        return value;
    }
}
