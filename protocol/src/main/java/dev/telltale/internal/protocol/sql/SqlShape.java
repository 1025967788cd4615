package dev.telltale.internal.protocol.sql;

import java.lang.ref.WeakReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statement without the values that differ from one call to the next.
 *
 * @param text for people: each value is a question mark, comments are gone, and a list has one item
 * @param hash equal for statements that differ only in values, list lengths, comments, case and white space
 * @param rows the number of rows in its longest VALUES; 0 if it has none
 * @param listItems the length of its longest IN list or array; 0 if it has none, or {@link #BOUND_ARRAY}
 * @param listHash of the literals in that list; 0 if it has a parameter
 */
public record SqlShape(String text, long hash, Action action, int rows, int listItems, int listHash) {
    /** The metadata keys that hold a statement, in order of preference. */
    public static final List<String> KEYS = List.of("sql", "query", "statement", "db.statement", "db.query.text");

    /** The metadata key of the {@link #digest} that the probe sends beside a statement that it had to cut. */
    public static final String DIGEST_KEY = "sql_shape";

    /** Stands for the text of a statement that the agent could not find. Two such statements may differ. */
    public static final String UNKNOWN_TEXT = "<prepared before instrument>";

    /** The length of an array that is bound as one parameter, which the text does not tell. */
    public static final int BOUND_ARRAY = Integer.MAX_VALUE;

    static final int MAX_TEXT = 2_048;

    /** One entry for each slot, so it is bounded and needs no lock. Entries are immutable, so races are harmless. */
    private static final @Nullable Cached[] CACHE = new Cached[512];

    /** What a statement does to the data. */
    public enum Action {
        READ,
        WRITE,
        OTHER
    }

    private record Cached(WeakReference<String> sql, SqlShape shape) {}

    /** The shape of any text. The time taken grows in line with its length, and recent answers are cached. */
    public static SqlShape of(String sql) {
        int code = sql.hashCode();
        int slot = (code ^ code >>> 16) & (CACHE.length - 1);
        Cached cached = CACHE[slot];
        if (cached == null || !sql.equals(cached.sql.get())) {
            cached = new Cached(new WeakReference<>(sql), read(sql));
            CACHE[slot] = cached;
        }
        return cached.shape;
    }

    /** The dialect is unknown, so text that is not well formed by the standard's rules is read by MySQL's. */
    private static SqlShape read(String sql) {
        SqlTokenizer standard = new SqlTokenizer(sql, false);
        SqlShape shape = new SqlShapeBuilder().build(standard);
        return standard.malformed() ? new SqlShapeBuilder().build(new SqlTokenizer(sql, true)) : shape;
    }

    /** All but the text, in a few characters. */
    public String digest() {
        return String.join(
                "-",
                Long.toHexString(hash),
                action.name(),
                Integer.toHexString(rows),
                Integer.toHexString(listItems),
                Integer.toHexString(listHash));
    }

    /** This text with the rest taken from a {@link #digest}, or null if that is not one. */
    public @Nullable SqlShape withDigest(String digest) {
        String[] parts = digest.split("-", -1);
        try {
            return parts.length < 5
                    ? null
                    : new SqlShape(
                            text,
                            Long.parseUnsignedLong(parts[0], 16),
                            Action.valueOf(parts[1]),
                            Integer.parseInt(parts[2], 16),
                            Integer.parseInt(parts[3], 16),
                            Integer.parseUnsignedInt(parts[4], 16));
        } catch (IllegalArgumentException notADigest) {
            return null;
        }
    }
}
