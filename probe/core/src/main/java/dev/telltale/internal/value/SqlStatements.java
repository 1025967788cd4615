package dev.telltale.internal.value;

import dev.telltale.internal.protocol.sql.SqlShape;
import org.jspecify.annotations.Nullable;

/** The probe's use of SQL shapes. No protocol type appears here, so that the agent can call it. */
public final class SqlStatements {
    /** Longer text is not read, because that would hold up the program's thread. */
    private static final int MAX_READ = 256 * 1_024;

    /** Stands for the text of a statement that could not be found. */
    public static final String UNKNOWN_TEXT = SqlShape.UNKNOWN_TEXT;

    private SqlStatements() {}

    /** Equal for statements that differ only in their values. */
    public static int shapeHash(String sql) {
        return sql.length() > MAX_READ
                ? sql.length()
                : Long.hashCode(SqlShape.of(sql).hash());
    }

    /** The digest of the whole text, if this field is a statement that will be cut; else null. */
    public static @Nullable String digestIfCut(String key, String text) {
        return text.length() > Values.MAX_TEXT && text.length() <= MAX_READ && SqlShape.KEYS.contains(key)
                ? SqlShape.of(text).digest()
                : null;
    }
}
