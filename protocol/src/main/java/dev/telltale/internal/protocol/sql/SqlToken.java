package dev.telltale.internal.protocol.sql;

/**
 * One word, value or symbol of a statement.
 *
 * @param text as it is shown; a question mark for a value
 * @param key as it is compared; a word is in lower case
 * @param spaced whether white space or a comment came before it
 */
record SqlToken(Category category, String text, String key, boolean spaced) {
    enum Category {
        WORD,
        QUOTED_NAME,
        STRING,
        NUMBER,
        PARAMETER,
        SYMBOL
    }

    static SqlToken value(Category category, boolean spaced) {
        return new SqlToken(category, "?", "?", spaced);
    }

    boolean isValue() {
        return category == Category.STRING || category == Category.NUMBER || category == Category.PARAMETER;
    }

    boolean is(String wordOrSymbol) {
        return key.equals(wordOrSymbol);
    }
}
