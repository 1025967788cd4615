package dev.telltale.internal.protocol.sql;

import dev.telltale.internal.protocol.sql.SqlToken.Category;
import java.util.List;
import java.util.Set;

/** Makes one value of a literal that is spelled with several tokens, such as {@code -1} or {@code DATE '2020-01-01'}. */
final class SqlLiterals {
    private static final Set<String> CONSTANTS = Set.of("true", "false", "null");
    private static final Set<String> TYPES =
            words("date time timestamp timestamptz datetime interval uuid json jsonb" + " decimal numeric binary");
    private static final Set<String> JDBC_ESCAPES = Set.of("d", "t", "ts");

    /** After these words a sign belongs to the number. After any other word it is an operator. */
    private static final Set<String> BEFORE_OPERAND = words("select where and or not between when then else case on"
            + " having by limit offset top first next like in values set return default interval distinct from to for");

    private SqlLiterals() {}

    /** Whether a word that would follow these tokens is a value. In {@code IS NOT NULL} it is part of the test. */
    static boolean isConstant(List<SqlToken> tokens, SqlToken word) {
        return CONSTANTS.contains(word.key()) && !endsWith(tokens, "is") && !endsWith(tokens, "not");
    }

    /** Adds a value, in place of the sign or type before it. */
    static void addValue(List<SqlToken> tokens, SqlToken value) {
        int from = tokens.size();
        if (value.category() == Category.STRING) {
            if (endsWith(tokens, "with", "time", "zone") || endsWith(tokens, "without", "time", "zone")) {
                from -= from > 3 && TYPES.contains(tokens.get(from - 4).key()) ? 4 : 0;
            } else if (from > 0) {
                // Two strings in a row are one literal.
                SqlToken last = tokens.get(from - 1);
                from -= TYPES.contains(last.key()) || last.category() == Category.STRING ? 1 : 0;
            }
        } else {
            while (from > 0 && isSign(tokens.get(from - 1)) && (from == 1 || expectsOperand(tokens.get(from - 2)))) {
                from--;
            }
        }
        replaceTail(tokens, from, value.category(), value.spaced());
    }

    /** Takes a word or symbol that ends a value, as in {@code '1'::int} and <code>{d '2020-01-01'}</code>. */
    static boolean absorbs(List<SqlToken> tokens, SqlToken token) {
        int size = tokens.size();
        if (token.category() == Category.WORD && endsWith(tokens, "?", "::")) {
            tokens.remove(size - 1);
            return true;
        } else if (token.is("}")
                && size >= 3
                && tokens.get(size - 1).isValue()
                && JDBC_ESCAPES.contains(tokens.get(size - 2).key())
                && tokens.get(size - 3).is("{")) {
            replaceTail(tokens, size - 3, Category.STRING, false);
            return true;
        }
        return false;
    }

    static boolean endsWith(List<SqlToken> tokens, String... keys) {
        int from = tokens.size() - keys.length;
        for (int i = 0; i < keys.length; i++) {
            if (from < 0 || !tokens.get(from + i).is(keys[i])) {
                return false;
            }
        }
        return true;
    }

    private static void replaceTail(List<SqlToken> tokens, int from, Category category, boolean spaced) {
        SqlToken value =
                SqlToken.value(category, from < tokens.size() ? tokens.get(from).spaced() : spaced);
        tokens.subList(from, tokens.size()).clear();
        tokens.add(value);
    }

    private static boolean isSign(SqlToken token) {
        return token.is("-") || token.is("+");
    }

    private static boolean expectsOperand(SqlToken token) {
        return token.category() == Category.SYMBOL
                ? !token.is(")") && !token.is("]")
                : BEFORE_OPERAND.contains(token.key());
    }

    private static Set<String> words(String words) {
        return Set.of(words.split(" ", -1));
    }
}
