package dev.telltale.internal.protocol.sql;

/**
 * One word, value or symbol of a statement.
 *
 * @param text as it is shown; a question mark for a value
 * @param key as it is compared; a word is in lower case
 * @param spaced whether white space or a comment came before it
 */
record SqlToken(Type type, String text, String key, boolean spaced) {
    enum Type {
        WORD,
        QUOTED_NAME,
        STRING,
        NUMBER,
        PARAMETER,
        SYMBOL
    }

    static SqlToken value(Type type, boolean spaced) {
        return new SqlToken(type, "?", "?", spaced);
    }

    boolean isValue() {
        return type == Type.STRING || type == Type.NUMBER || type == Type.PARAMETER;
    }

    boolean is(String wordOrSymbol) {
        return key.equals(wordOrSymbol);
    }
}
