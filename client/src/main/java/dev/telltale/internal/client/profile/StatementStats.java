package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.sql.SqlShape;

/**
 * The runs of one SQL statement, whatever its values were.
 *
 * @param key equal for statements of the same shape
 * @param spanName of its latest run
 * @param figures their name is the statement, with a question mark for each value
 * @param estimated whether the program was so busy that a random part of its traces had to stand for all
 */
public record StatementStats(long key, String spanName, StatsRow figures, boolean estimated) {
    /** The key of the row that takes what comes after the limit on statements. */
    public static final long OTHER = 0;

    /** Statements whose text is cut or unknown may differ, but they share a row because nobody could tell theirs apart. */
    public static long keyOf(CallShape shape) {
        boolean partial = shape.sql().endsWith("...") || shape.sql().equals(SqlShape.UNKNOWN_TEXT);
        return partial ? (long) shape.sql().hashCode() << 1 | 1 : shape.sqlHash();
    }

    public String text() {
        return figures.name();
    }
}
