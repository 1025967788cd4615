package dev.telltale.internal.protocol;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Decodes the fields of a record into plain values, as {@link Json} defines them. */
public final class FieldReader {
    private final byte[] bytes;
    private final int limit;
    private int at;

    FieldReader(byte[] bytes, int offset, int length) {
        this.bytes = bytes;
        this.at = offset;
        this.limit = offset + length;
    }

    /** Puts each field into its map. A later field replaces an earlier one with the same key. */
    public static void read(
            byte[] bytes,
            int offset,
            int length,
            IntFunction<String> keyById,
            Map<String, Number> measurements,
            Map<String, @Nullable Object> metadata)
            throws ProtocolException {
        FieldReader reader = new FieldReader(bytes, offset, length);
        while (reader.at < reader.limit) {
            int header = reader.unsignedShort();
            int keyId = header & Records.MAX_KEY_ID;
            String key = keyId == 0 ? String.valueOf(reader.value(0)) : keyById.apply(keyId);
            Object value = reader.value(0);
            if ((header & Records.MEASUREMENT_BIT) != 0 && value instanceof Number number) {
                measurements.put(key, number);
            } else {
                metadata.put(key, value);
            }
        }
    }

    /** One measurement of the current record, as a whole number. It allocates nothing for the usual fields. */
    public static long measurement(RecordCursor record, int keyId, long otherwise) throws ProtocolException {
        FieldReader reader = new FieldReader(record.bytes(), record.fieldsOffset(), record.fieldsLength());
        while (reader.at < reader.limit) {
            int header = reader.unsignedShort();
            if (header == (keyId | Records.MEASUREMENT_BIT)) {
                return reader.value(0) instanceof Number number ? number.longValue() : otherwise;
            } else if ((header & Records.MAX_KEY_ID) == 0) {
                reader.skipValue();
            }
            reader.skipValue();
        }
        return otherwise;
    }

    private void skipValue() throws ProtocolException {
        switch (bytes[take(1)]) {
            case Records.INT -> take(4);
            case Records.LONG, Records.DOUBLE -> take(8);
            case Records.TEXT -> take(unsignedShort());
            default -> {
                at--;
                value(0);
            }
        }
    }

    @Nullable
    Object value(int depth) throws ProtocolException {
        if (depth > Records.MAX_VALUE_DEPTH) {
            throw new ProtocolException("a value nests too deeply");
        }
        return switch (bytes[take(1)]) {
            case Records.NULL -> null;
            case Records.FALSE -> false;
            case Records.TRUE -> true;
            case Records.INT -> Long.valueOf(Bytes.getInt(bytes, take(4)));
            case Records.LONG -> Long.valueOf(Bytes.getLong(bytes, take(8)));
            case Records.DOUBLE -> Double.valueOf(Double.longBitsToDouble(Bytes.getLong(bytes, take(8))));
            case Records.TEXT -> text();
            case Records.LIST -> list(depth);
            case Records.MAP -> map(depth);
            default -> throw new ProtocolException("a value has an unknown type");
        };
    }

    private String text() throws ProtocolException {
        int length = unsignedShort();
        return new String(bytes, take(length), length, StandardCharsets.UTF_8);
    }

    private List<@Nullable Object> list(int depth) throws ProtocolException {
        List<@Nullable Object> list = new ArrayList<>();
        for (int left = unsignedShort(); left > 0; left--) {
            list.add(value(depth + 1));
        }
        return list;
    }

    private Map<String, @Nullable Object> map(int depth) throws ProtocolException {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        for (int left = unsignedShort(); left > 0; left--) {
            map.put(String.valueOf(value(depth + 1)), value(depth + 1));
        }
        return map;
    }

    private int unsignedShort() throws ProtocolException {
        return Bytes.getUnsignedShort(bytes, take(2));
    }

    private int take(int count) throws ProtocolException {
        if (count > limit - at) {
            throw new ProtocolException("a field runs past the end of its record");
        }
        at += count;
        return at - count;
    }
}
