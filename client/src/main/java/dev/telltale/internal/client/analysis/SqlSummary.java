package dev.telltale.internal.client.analysis;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Shortens a statement for a narrow column, so that its tables and conditions show. */
public final class SqlSummary {
    /** A shorter list of columns says something about the statement, and stays. */
    private static final int MAX_LIST_CHARS = 20;

    private static final Pattern START =
            Pattern.compile("(?i)(select( distinct)?|insert into [^\\s(]+ ?\\(|update \\S+( \\w+)? set) ?");

    private SqlSummary() {}

    /** Puts "..." in place of a long list of columns, as Hibernate writes them. Any other text comes back as it is. */
    public static String of(String statement) {
        Matcher start = START.matcher(statement);
        if (!start.lookingAt()) {
            return statement;
        }
        int depth = 0;
        for (int at = start.end(); at < statement.length(); at++) {
            char next = statement.charAt(at);
            depth += next == '(' ? 1 : next == ')' ? -1 : 0;
            if (depth < 0 || (depth == 0 && (isAt(statement, at, " from ") || isAt(statement, at, " where ")))) {
                return at - start.end() > MAX_LIST_CHARS ? start.group() + "..." + statement.substring(at) : statement;
            }
        }
        return statement;
    }

    private static boolean isAt(String text, int index, String word) {
        return text.regionMatches(true, index, word, 0, word.length());
    }
}
