package dev.telltale.internal.protocol;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes the parts of a record into an array. Each method takes the position to write at and returns the next one, so
 * the position stays in a register. The caller leaves {@link Records#MAX_RECORD_BYTES} free for each record.
 */
public final class RecordWriter {
    /** Returned in place of a position by a value that does not fit before its limit. */
    public static final int FULL = -1;

    /** The most that a value other than text, a list or a map takes. */
    private static final int MAX_SCALAR_BYTES = 9;

    private RecordWriter() {}

    /** The fixed header, then each id that is not 0. The flags for those ids are set here. */
    public static int begin(
            byte[] bytes,
            int at,
            int kind,
            int flags,
            int nameId,
            int threadId,
            long timeNanos,
            long span,
            long parent) {
        int next = at + Records.HEADER_BYTES;
        if (span != 0) {
            flags |= Records.HAS_SPAN;
            next = fixed(bytes, next, span);
        }
        if (parent != 0) {
            flags |= Records.HAS_PARENT;
            next = fixed(bytes, next, parent);
        }
        Bytes.putLong(bytes, at, (long) nameId << 32 | (long) flags << 24 | (long) kind << 16);
        Bytes.putInt(bytes, at + 8, threadId);
        Bytes.putLong(bytes, at + 12, timeNanos);
        return next;
    }

    /** Eight bytes with no tag: a half of the trace id, or an ending's duration. */
    public static int fixed(byte[] bytes, int at, long value) {
        Bytes.putLong(bytes, at, value);
        return at + 8;
    }

    /** Stores the length of the record that began at {@code start}. */
    public static int end(byte[] bytes, int start, int at) {
        Bytes.putShort(bytes, start, at - start);
        return at;
    }

    /** A field's key. After key id 0, write the key itself with {@link #text}. */
    public static int key(byte[] bytes, int at, int keyId, boolean measurement) {
        Bytes.putShort(bytes, at, measurement ? keyId | Records.MEASUREMENT_BIT : keyId);
        return at + 2;
    }

    public static int number(byte[] bytes, int at, long value) {
        if ((int) value == value) {
            bytes[at] = Records.INT;
            Bytes.putInt(bytes, at + 1, (int) value);
            return at + 5;
        }
        bytes[at] = Records.LONG;
        return fixed(bytes, at + 1, value);
    }

    /** A text value in UTF-8, or {@link #FULL}. Half a surrogate pair becomes a question mark. */
    public static int text(byte[] bytes, int at, int limit, String text) {
        int length = text.length();
        int next = at + 3;
        if (length > limit - next) {
            return FULL;
        }
        int seen = 0;
        for (int i = 0; i < length; i++) {
            char c = text.charAt(i);
            seen |= c;
            bytes[next + i] = (byte) c;
        }
        if (seen >= 0x80) {
            byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
            length = encoded.length;
            if (length > limit - next) {
                return FULL;
            }
            System.arraycopy(encoded, 0, bytes, next, length);
        }
        bytes[at] = Records.TEXT;
        Bytes.putShort(bytes, at + 1, length);
        return next + length;
    }

    /** A plain value, as {@link Json} defines them, or {@link #FULL}. */
    public static int value(byte[] bytes, int at, int limit, @Nullable Object value) {
        if (at == FULL || limit - at < MAX_SCALAR_BYTES) {
            return FULL;
        } else if (value instanceof String text) {
            return text(bytes, at, limit, text);
        } else if (value instanceof Double || value instanceof Float) {
            bytes[at] = Records.DOUBLE;
            return fixed(bytes, at + 1, Double.doubleToRawLongBits(((Number) value).doubleValue()));
        } else if (value instanceof Number number) {
            return number(bytes, at, number.longValue());
        } else if (value instanceof Boolean flag) {
            bytes[at] = (byte) (flag ? Records.TRUE : Records.FALSE);
            return at + 1;
        } else if (value instanceof List<?> list) {
            int next = container(bytes, at, Records.LIST, list.size());
            for (Object element : list) {
                next = value(bytes, next, limit, element);
            }
            return next;
        } else if (value instanceof Map<?, ?> map) {
            int next = container(bytes, at, Records.MAP, map.size());
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                next = value(bytes, next, limit, String.valueOf(entry.getKey()));
                next = value(bytes, next, limit, entry.getValue());
            }
            return next;
        }
        bytes[at] = Records.NULL;
        return at + 1;
    }

    private static int container(byte[] bytes, int at, int tag, int size) {
        bytes[at] = (byte) tag;
        Bytes.putShort(bytes, at + 1, size);
        return at + 3;
    }
}
