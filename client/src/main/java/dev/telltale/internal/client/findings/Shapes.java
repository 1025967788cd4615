package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.event.FieldValues;
import java.util.List;
import java.util.regex.Pattern;

/** What a call does, without the values that differ from one call to the next. */
final class Shapes {
    private static final List<String> SQL_KEYS = List.of("sql", "query", "statement", "db.statement", "db.query.text");
    private static final List<String> ROUTE_KEYS = List.of("route", "http.route", "path", "uri", "url");

    private static final Pattern LITERAL = Pattern.compile("(?:'[^']*+')++|(?<![\\w$])\\$?\\d++(?:\\.\\d++)?");
    private static final Pattern LIST = Pattern.compile("\\?(?: ?, ?\\?)++");
    private static final Pattern SPACE = Pattern.compile("\\s++");
    private static final Pattern ID_SEGMENT = Pattern.compile("(?<=/)(?!v\\d/)[^/\\d]*+\\d[^/]*+");

    private Shapes() {}

    /** The span's SQL with each literal as a question mark; empty if it has none. */
    static String sql(FieldValues fields) {
        String text = first(fields, SQL_KEYS);
        String bare =
                LITERAL.matcher(SPACE.matcher(text.strip()).replaceAll(" ")).replaceAll("?");
        return LIST.matcher(bare).replaceAll("?");
    }

    /** The span's route or address with each id as a star; empty if it has none. */
    static String route(FieldValues fields) {
        return ID_SEGMENT.matcher(first(fields, ROUTE_KEYS).split("\\?", 2)[0]).replaceAll("*");
    }

    private static String first(FieldValues fields, List<String> keys) {
        for (String key : keys) {
            if (fields.metadata().get(key) instanceof String text) {
                return text;
            }
        }
        return "";
    }
}
