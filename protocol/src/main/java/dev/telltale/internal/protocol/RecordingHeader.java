package dev.telltale.internal.protocol;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The first bytes of a recording: a magic number and the format version. Frames follow. */
public final class RecordingHeader {
    public static final int FORMAT_VERSION = 1;
    public static final int BYTES = 16;

    /** The high byte and the line ends reveal a file that was damaged by a text conversion. */
    private static final byte[] MAGIC = "\u0089TELLTALE\r\n\u001a".getBytes(StandardCharsets.ISO_8859_1);

    private RecordingHeader() {}

    public static byte[] bytes() {
        byte[] header = Arrays.copyOf(MAGIC, BYTES);
        Bytes.putInt(header, MAGIC.length, FORMAT_VERSION);
        return header;
    }

    /** The format version that these first bytes of a file name, or -1 if they are not a recording's. */
    public static long version(byte[] header) {
        if (header.length < BYTES || !Arrays.equals(header, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            return -1;
        }
        return Integer.toUnsignedLong(Bytes.getInt(header, MAGIC.length));
    }
}
