package dev.telltale.internal.client.discovery;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** The counters that a HotSpot JVM publishes in a file. Reading them does not disturb it. */
final class PerfData {
    private static final int MAGIC = 0xCAFEC0C0;
    private static final int MAX_BYTES = 4 << 20;

    // Offsets in the file's header.
    private static final int BYTE_ORDER = 4;
    private static final int FIRST_ENTRY = 24;
    private static final int ENTRY_COUNT = 28;

    // Offsets in an entry, which begins with its length.
    private static final int NAME = 4;
    private static final int VECTOR_LENGTH = 8;
    private static final int DATA_TYPE = 12;
    private static final int DATA = 16;

    private PerfData() {}

    /** The texts and whole numbers in a JVM's file, by name. Empty if there is no such file. */
    static Map<String, String> read(Path file) {
        Map<String, String> counters = new HashMap<>();
        try {
            if (!Files.isRegularFile(file) || Files.size(file) > MAX_BYTES) {
                return counters;
            }
            ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
            if (bytes.getInt(0) != MAGIC) {
                return counters;
            }
            bytes.order(bytes.get(BYTE_ORDER) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            int entry = bytes.getInt(FIRST_ENTRY);
            for (int left = bytes.getInt(ENTRY_COUNT); left > 0 && bytes.getInt(entry) > 0; left--) {
                if (bytes.get(entry + DATA_TYPE) == 'B' && bytes.getInt(entry + VECTOR_LENGTH) > 0) {
                    counters.put(
                            text(bytes, entry + bytes.getInt(entry + NAME)),
                            text(bytes, entry + bytes.getInt(entry + DATA)));
                } else if (bytes.get(entry + DATA_TYPE) == 'J') {
                    counters.put(
                            text(bytes, entry + bytes.getInt(entry + NAME)),
                            Long.toString(bytes.getLong(entry + bytes.getInt(entry + DATA))));
                }
                entry += bytes.getInt(entry);
            }
        } catch (IOException | IndexOutOfBoundsException goneOrHalfWritten) {
            // The counters that were read so far are valid.
        }
        return counters;
    }

    /** Holds a file for each of this user's JVMs, named by its pid. */
    static Path directory() {
        return OperatingSystem.current()
                .jvmTemporaryDirectory()
                .resolve("hsperfdata_" + System.getProperty("user.name"));
    }

    private static String text(ByteBuffer bytes, int from) {
        int end = from;
        while (bytes.get(end) != 0) {
            end++;
        }
        return StandardCharsets.UTF_8.decode(bytes.slice(from, end - from)).toString();
    }
}
