package dev.telltale.internal.protocol.sql;

import dev.telltale.internal.protocol.sql.SqlToken.Category;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Splits SQL into tokens in one pass, and skips comments. It accepts any text: what is not closed runs to the end. */
final class SqlTokenizer {
    private static final int MAX_DOLLAR_TAG = 64;
    private static final Set<String> STRING_PREFIXES = Set.of("n", "e", "x", "b", "r");

    private final String sql;
    private final boolean mysql;
    private int at;
    private int start;
    private boolean malformed;
    private boolean afterArrayWord;

    /** @param mysql whether a backslash escapes a quote, and block comments do not nest */
    SqlTokenizer(String sql, boolean mysql) {
        this.sql = sql;
        this.mysql = mysql;
    }

    /** Whether the text so far had something unclosed or a stray backslash, which suggests the other dialect. */
    boolean malformed() {
        return malformed;
    }

    /** The last token as it was written. */
    String source() {
        return sql.substring(start, at);
    }

    /** The next token, or null at the end. */
    @Nullable
    SqlToken next() {
        int before = at;
        skipSpaceAndComments();
        if (at >= sql.length()) {
            return null;
        }
        start = at;
        boolean spaced = at > before;
        Category category = scan();
        SqlToken token = switch (category) {
            case STRING, NUMBER, PARAMETER -> SqlToken.value(category, spaced);
            case WORD, QUOTED_NAME, SYMBOL -> {
                String text = source();
                yield new SqlToken(
                        category, text, category == Category.WORD ? text.toLowerCase(Locale.ROOT) : text, spaced);
            }
        };
        afterArrayWord = token.is("array");
        return token;
    }

    private Category scan() {
        char c = peek(0);
        char next = peek(1);
        if (c == '\'') {
            skipQuoted('\'', mysql);
            return Category.STRING;
        } else if (c == '"' || c == '`' || (c == '[' && isWordStart(next) && !afterArrayWord)) {
            skipQuoted(c == '[' ? ']' : c, mysql && c == '"');
            return Category.QUOTED_NAME;
        } else if (isDigit(c) || (c == '.' && isDigit(next) && !isWordPart(peek(-1)))) {
            return number();
        } else if (c == '$' && dollarQuoted()) {
            return Category.STRING;
        } else if (c == ':' && next == ':') {
            at += 2;
            return Category.SYMBOL;
        } else if (c == '?') {
            at++;
            skipDigits();
            return Category.PARAMETER;
        } else if ((c == '$' || c == ':' || c == '@') && isWordPart(next) && !isWordPart(peek(-1)) && peek(-1) != '@') {
            at++;
            skipWord();
            return Category.PARAMETER;
        } else if (isWordStart(c)) {
            return wordOrPrefixedString();
        }
        malformed |= c == '\\';
        at++;
        return Category.SYMBOL;
    }

    private Category wordOrPrefixedString() {
        skipWord();
        if (peek(0) == '&' && peek(1) == '\'' && source().equalsIgnoreCase("u")) {
            at++;
            skipQuoted('\'', false);
            return Category.STRING;
        } else if (peek(0) != '\'') {
            return Category.WORD;
        }
        String prefix = source().toLowerCase(Locale.ROOT);
        if (prefix.equals("q") || prefix.equals("nq")) {
            // Oracle's q'[it's]' chooses its own delimiter.
            int bracket = "[({<".indexOf(peek(1));
            skipPast((bracket < 0 ? peek(1) : "])}>".charAt(bracket)) + "'", at + 2);
            return Category.STRING;
        } else if (STRING_PREFIXES.contains(prefix) || prefix.startsWith("_")) {
            skipQuoted('\'', mysql || prefix.equals("e"));
            return Category.STRING;
        }
        return Category.WORD;
    }

    private Category number() {
        if (peek(0) == '0' && "xXbBoO".indexOf(peek(1)) >= 0) {
            skipWord();
            return Category.NUMBER;
        }
        skipDigits();
        if (peek(0) == '.') {
            at++;
            skipDigits();
        }
        int sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
        if ((peek(0) == 'e' || peek(0) == 'E') && isDigit(peek(1 + sign))) {
            at += 1 + sign;
            skipDigits();
        }
        if ("lLfFdD".indexOf(peek(0)) >= 0 && !isWordPart(peek(1))) {
            at++;
        }
        return Category.NUMBER;
    }

    /** PostgreSQL's {@code $$text$$} and {@code $tag$text$tag$}. */
    private boolean dollarQuoted() {
        int length = 1;
        while (length <= MAX_DOLLAR_TAG && peek(length) != '$' && isWordPart(peek(length))) {
            length++;
        }
        if (peek(length) != '$' || isDigit(peek(1))) {
            return false;
        }
        skipPast(sql.substring(at, at + length + 1), at + length + 1);
        return true;
    }

    private void skipSpaceAndComments() {
        while (at < sql.length()) {
            char c = peek(0);
            if (c <= ' ' || Character.isSpaceChar(c)) {
                at++;
            } else if (startsLineComment(c, peek(1))) {
                while (at < sql.length() && peek(0) != '\n' && peek(0) != '\r') {
                    at++;
                }
            } else if (c == '/' && peek(1) == '*') {
                skipBlockComment();
            } else {
                return;
            }
        }
    }

    /** A hash that touches other text may be an operator or a temporary table, and {@code ://} is in an address. */
    private boolean startsLineComment(char c, char next) {
        return (c == '-' && next == '-') || (c == '/' && next == '/' && peek(-1) != ':') || (c == '#' && next <= ' ');
    }

    private void skipBlockComment() {
        int depth = 1;
        at += 2;
        while (at < sql.length() && depth > 0) {
            int change = peek(0) == '*' && peek(1) == '/' ? -1 : !mysql && peek(0) == '/' && peek(1) == '*' ? 1 : 0;
            depth += change;
            at += change == 0 ? 1 : 2;
        }
        malformed |= depth > 0;
    }

    private void skipQuoted(char closing, boolean backslashes) {
        at++;
        while (at < sql.length()) {
            char c = peek(0);
            if ((backslashes && c == '\\') || (c == closing && peek(1) == closing)) {
                at += 2;
            } else {
                at++;
                if (c == closing) {
                    return;
                }
            }
        }
        at = sql.length();
        malformed = true;
    }

    private void skipPast(String closing, int from) {
        int found = sql.indexOf(closing, from);
        at = found < 0 ? sql.length() : found + closing.length();
    }

    private void skipDigits() {
        while (isDigit(peek(0)) || (peek(0) == '_' && isDigit(peek(1)))) {
            at++;
        }
    }

    private void skipWord() {
        while (isWordPart(peek(0))) {
            at++;
        }
    }

    /** The character at this distance from the position, or 0 outside the text. */
    private char peek(int offset) {
        int index = at + offset;
        return index >= 0 && index < sql.length() ? sql.charAt(index) : 0;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isWordStart(char c) {
        return c == '_' || Character.isLetter(c) || (c > 127 && !Character.isSpaceChar(c));
    }

    private static boolean isWordPart(char c) {
        return isWordStart(c) || isDigit(c) || c == '$';
    }
}
