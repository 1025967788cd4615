package dev.telltale.internal.value;

import dev.telltale.internal.protocol.Records;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The measurements and metadata of an event or a span. It is a base class with one measurement and one metadata value
 * inline, so that the usual span is a single object of 64 bytes.
 */
public abstract class Fields {
    public static final int MAX_FIELDS = 128;

    /**
     * Receives fields one by one. Each call gets the {@code position} that the previous call returned, so a writer can
     * keep its place.
     */
    public interface Visitor {
        int whole(int position, String key, long measurement);

        int field(int position, String key, @Nullable Object value, boolean measurement);
    }

    /** Bits of {@link #flags} for the parts that a console already has. Subclasses use the bits above. */
    private static final int NUMBER_SENT = 1;

    private static final int VALUE_SENT = 1 << 1;
    private static final int MORE_SENT = 1 << 2;
    private static final int STRIDE = 3;

    protected byte flags;

    private @Nullable String numberKey;
    private long number;
    private @Nullable String valueKey;
    private @Nullable Object value;
    /** Triples of key, value and whether it is a measurement, up to the first null key. */
    private @Nullable Object @Nullable [] more;

    /** Runs a supplier that the application gave. */
    protected static @Nullable Object supplied(@Nullable Supplier<? extends @Nullable Object> supplier) {
        try {
            return supplier == null ? null : supplier.get();
        } catch (RuntimeException e) {
            return "<threw " + e.getClass().getName() + ">";
        }
    }

    public final void putMeasurement(@Nullable String key, long measurement) {
        if (key != null && (numberKey == null ? more == null : numberKey.equals(key))) {
            numberKey = key;
            number = measurement;
            clear(NUMBER_SENT);
        } else {
            putMore(key, measurement, true, MAX_FIELDS);
        }
    }

    public final void putMeasurement(@Nullable String key, Number measurement) {
        putMore(key, measurement, true, MAX_FIELDS);
    }

    public final void putMetadata(@Nullable String key, @Nullable Object metadata) {
        if (key != null && (valueKey == null || valueKey.equals(key))) {
            valueKey = key;
            value = metadata;
            clear(VALUE_SENT);
        } else {
            putMore(key, metadata, false, MAX_FIELDS);
        }
    }

    /** Adds a field that Telltale itself defines. It replaces the user's, and the limit does not apply. */
    public final void putReserved(String key, @Nullable Object field, boolean measurement) {
        putMore(key, field, measurement, Integer.MAX_VALUE);
    }

    public final @Nullable Number measurement(String key) {
        if (key.equals(numberKey)) {
            return number;
        }
        return (Number) findMore(key, true);
    }

    public final @Nullable Object metadata(String key) {
        return key.equals(valueKey) ? value : findMore(key, false);
    }

    /** Visits all fields, or only those changed since {@link #markSent}. */
    public final int visit(Visitor visitor, int position, boolean all) {
        int sent = all ? 0 : flags;
        if (numberKey != null && (sent & NUMBER_SENT) == 0) {
            position = visitor.whole(position, numberKey, number);
        }
        if (valueKey != null && (sent & VALUE_SENT) == 0) {
            position = visitor.field(position, valueKey, value, false);
        }
        @Nullable Object[] triples = more;
        if (triples != null && (sent & MORE_SENT) == 0) {
            for (int i = 0; i < triples.length && triples[i] instanceof String key; i += STRIDE) {
                position = visitor.field(position, key, triples[i + 1], Boolean.TRUE.equals(triples[i + 2]));
            }
        }
        return position;
    }

    public final void markSent() {
        flags = (byte) (flags | NUMBER_SENT | VALUE_SENT | MORE_SENT);
    }

    public final void copyFrom(Fields other) {
        numberKey = other.numberKey;
        number = other.number;
        valueKey = other.valueKey;
        value = other.value;
        @Nullable Object[] triples = other.more;
        more = triples == null ? null : triples.clone();
    }

    /** Writes only if the bit is set, because another thread may be setting a span's ended bit. */
    private void clear(int sentBit) {
        if ((flags & sentBit) != 0) {
            clearFlag(sentBit);
        }
    }

    protected void clearFlag(int bit) {
        flags = (byte) (flags & ~bit);
    }

    private @Nullable Object findMore(String key, boolean measurement) {
        @Nullable Object[] triples = more;
        if (triples == null) {
            return null;
        }
        int at = slot(triples, key, measurement);
        return at < triples.length ? triples[at + 1] : null;
    }

    private void putMore(@Nullable String key, @Nullable Object field, boolean measurement, int maxFields) {
        if (key == null) {
            return;
        }
        if (measurement && key.equals(numberKey)) {
            numberKey = null;
        } else if (!measurement && key.equals(valueKey)) {
            value = field;
            clear(VALUE_SENT);
            return;
        }
        @Nullable Object[] triples = more == null ? new Object[4 * STRIDE] : more;
        int at = slot(triples, key, measurement);
        int inline = (numberKey == null ? 0 : 1) + (valueKey == null ? 0 : 1);
        if (at / STRIDE + inline >= maxFields && (at == triples.length || triples[at] == null)) {
            putReserved(Records.TRUNCATED_KEY, true, false);
            return;
        }
        if (at == triples.length) {
            triples = Arrays.copyOf(triples, at * 2);
        }
        triples[at] = key;
        triples[at + 1] = field;
        triples[at + 2] = measurement;
        more = triples;
        clear(MORE_SENT);
    }

    /** The index of this key, else of the first free triple, else the array's length. */
    private static int slot(@Nullable Object[] triples, String key, boolean measurement) {
        int at = 0;
        while (at < triples.length
                && triples[at] != null
                && !(key.equals(triples[at]) && Boolean.valueOf(measurement).equals(triples[at + 2]))) {
            at += STRIDE;
        }
        return at;
    }
}
