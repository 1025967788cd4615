package dev.telltale.internal.protocol.filter;

import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.filter.FieldComparison.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recursive descent: {@code or} binds loosest, then {@code and}, then {@code not}. */
final class FilterParser {
    static final int MAX_LENGTH = 4096;
    static final int MAX_DEPTH = 32;

    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,40}(\\.\\d{1,40})?([eE][-+]?\\d{1,3})?");
    private static final Pattern NUMBER_WITH_UNIT = Pattern.compile("[\\d.,]{1,40}\\p{L}*");
    private static final String SYMBOLS = "()=!<>~\"'&|";

    private final String text;
    private int at;
    private int depth;

    FilterParser(String text) {
        this.text = text;
    }

    static @Nullable Number number(String word) {
        return NUMBER.matcher(word).matches() ? Json.number(word) : null;
    }

    Filter parse() {
        if (text.length() > MAX_LENGTH) {
            throw error("A filter may have at most " + MAX_LENGTH + " characters. Shorten it.", MAX_LENGTH);
        }
        Filter filter = anyOf();
        if (at < text.length()) {
            throw error(
                    text.charAt(at) == ')'
                            ? "This ) has no ( before it. Remove it."
                            : "Expected \"and\" or \"or\" here. Put quotes around a value that has spaces.",
                    at);
        }
        return filter;
    }

    private Filter anyOf() {
        return joined("or", this::allOf, true);
    }

    private Filter allOf() {
        return joined("and", this::term, false);
    }

    /**
     * Joins parts with {@code and} or {@code or}. Evaluation stops at the first part whose result equals
     * {@code decisive}.
     */
    private Filter joined(String keyword, Supplier<Filter> part, boolean decisive) {
        List<Filter> parts = new ArrayList<>();
        do {
            parts.add(part.get());
        } while (takeKeyword(keyword));
        if (parts.size() == 1) {
            return parts.get(0);
        }
        return subject -> {
            for (Filter filter : parts) {
                if (filter.test(subject) == decisive) {
                    return decisive;
                }
            }
            return !decisive;
        };
    }

    private Filter term() {
        if (++depth > MAX_DEPTH) {
            throw error("A filter may nest at most " + MAX_DEPTH + " levels. Simplify it.", at);
        }
        Filter term;
        if (takeKeyword("not")) {
            Filter negated = term();
            term = subject -> !negated.test(subject);
        } else if (take("(")) {
            int open = at - 1;
            term = anyOf();
            if (!take(")")) {
                throw at < text.length()
                        ? error("Expected \"and\", \"or\" or ) here.", at)
                        : error("This ( is never closed. Add a ).", open);
            }
        } else {
            term = comparison();
        }
        depth--;
        return term;
    }

    private Filter comparison() {
        String field = atQuote() ? quoted() : word();
        if (field.isEmpty()) {
            throw error("Expected a field name here, as in duration > 10ms.", at);
        }
        Operator operator = operator(field);
        if (atQuote()) {
            return new FieldComparison(field, operator, quoted(), null, false);
        }
        int start = at;
        String word = word();
        if (word.isEmpty()) {
            throw error("Expected a value after " + operator.symbol + ", such as 200, 10ms or \"some text\".", start);
        }
        Number number = number(word);
        OptionalLong nanos = number == null ? Durations.parseNanos(word) : withSpacedUnit(word);
        if (nanos.isPresent()) {
            number = nanos.getAsLong();
        }
        boolean equality = operator == Operator.EQUAL || operator == Operator.NOT_EQUAL;
        boolean ordering = !equality && operator != Operator.CONTAINS && operator != Operator.LACKS;
        if (ordering && number == null && NUMBER_WITH_UNIT.matcher(word).matches()) {
            throw error(word + " is not a number or a duration. Write 1.5 or 10ms, in " + Durations.UNITS + ".", start);
        }
        return new FieldComparison(field, operator, word, number, equality && word.equals("null"));
    }

    /** Takes the unit of a duration written as {@code 10 ms}, if one follows. */
    private OptionalLong withSpacedUnit(String number) {
        int end = at;
        skipSpaces();
        String unit = word();
        OptionalLong nanos = Durations.parseNanos(number + " " + unit);
        at = nanos.isPresent() ? at : end;
        return nanos;
    }

    private Operator operator(String field) {
        if (take("==")) {
            return Operator.EQUAL;
        }
        for (Operator operator : Operator.values()) {
            if (take(operator.symbol)) {
                return operator;
            }
        }
        throw error("Expected one of = != > >= < <= ~ !~ after " + field + ".", at);
    }

    private boolean atQuote() {
        skipSpaces();
        return at < text.length() && closingQuote(text.charAt(at)) != 0;
    }

    /** Curly quotes count too, because editors and chat programs put them into pasted filters. */
    private static char closingQuote(char opening) {
        return switch (opening) {
            case '"', '\'' -> opening;
            case '\u201c' -> '\u201d';
            case '\u2018' -> '\u2019';
            default -> 0;
        };
    }

    private String quoted() {
        int open = at++;
        char quote = closingQuote(text.charAt(open));
        StringBuilder value = new StringBuilder();
        while (at < text.length()) {
            char c = text.charAt(at++);
            if (c == quote) {
                return value.toString();
            }
            boolean escape = c == '\\' && at < text.length() && (text.charAt(at) == quote || text.charAt(at) == '\\');
            value.append(escape ? text.charAt(at++) : c);
        }
        throw error("This quote is never closed. Add a " + quote + " after the text.", open);
    }

    private String word() {
        int start = at;
        while (at < text.length() && !isSpace(text.charAt(at)) && SYMBOLS.indexOf(text.charAt(at)) < 0) {
            at++;
        }
        return text.substring(start, at);
    }

    private boolean takeKeyword(String keyword) {
        skipSpaces();
        int start = at;
        if (word().equalsIgnoreCase(keyword)) {
            return true;
        }
        at = start;
        return false;
    }

    private boolean take(String symbol) {
        skipSpaces();
        boolean found = text.startsWith(symbol, at);
        at += found ? symbol.length() : 0;
        return found;
    }

    private void skipSpaces() {
        while (at < text.length() && isSpace(text.charAt(at))) {
            at++;
        }
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }

    private FilterException error(String message, int position) {
        return new FilterException(message, text, position);
    }
}
