package dev.telltale.internal.protocol.filter;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One field against one literal. A missing field satisfies only {@code = null}.
 *
 * @param number the literal as a number, or as nanoseconds, if it is one
 * @param isNull whether the literal is the bare word null
 */
record FieldComparison(
        String field,
        Operator operator,
        String text,
        @Nullable Number number,
        boolean isNull) implements Filter {

    private static final Set<String> OUTCOMES = Set.of("ok", "error", "running", "lost");

    /** Longer symbols come first, for the parser to try in order. */
    enum Operator {
        NOT_EQUAL("!="),
        LACKS("!~"),
        AT_LEAST(">="),
        AT_MOST("<="),
        EQUAL("="),
        CONTAINS("~"),
        GREATER(">"),
        LESS("<");

        final String symbol;

        Operator(String symbol) {
            this.symbol = symbol;
        }
    }

    @Override
    public boolean test(Subject subject) {
        Object value = read(subject);
        if (value == null || isNull) {
            return isNull && (value == null) == (operator == Operator.EQUAL);
        }
        return switch (operator) {
            case EQUAL -> equalTo(value);
            case NOT_EQUAL -> !equalTo(value);
            case CONTAINS -> foundIn(value);
            case LACKS -> !foundIn(value);
            case GREATER -> order(value) > 0;
            case AT_LEAST -> order(value) >= 0;
            case LESS -> order(value) < 0;
            case AT_MOST -> order(value) <= 0;
        };
    }

    /** A request has both a status code and an outcome, and the literal tells which of them is meant. */
    private @Nullable Object read(Subject subject) {
        Object value = Filter.resolve(subject, field);
        if (!field.equals("status") || !OUTCOMES.contains(text)) {
            return value;
        }
        boolean isCode = value instanceof Number || (value instanceof String own && FilterParser.number(own) != null);
        Object outcome = value == null || isCode ? subject.field(OUTCOME) : null;
        return outcome != null ? outcome : value;
    }

    private boolean equalTo(@Nullable Object value) {
        if (value instanceof List<?> list) {
            return list.stream().anyMatch(this::equalTo);
        }
        return value instanceof Number && number != null ? order(value) == 0 : text.equals(String.valueOf(value));
    }

    private boolean foundIn(@Nullable Object value) {
        if (value instanceof List<?> list) {
            return list.stream().anyMatch(this::foundIn);
        } else if (value instanceof Map<?, ?> map) {
            return map.values().stream().anyMatch(this::foundIn);
        } else if (value == null) {
            return false;
        }
        String whole = value.toString();
        for (int at = 0; at + text.length() <= whole.length(); at++) {
            if (whole.regionMatches(true, at, text, 0, text.length())) {
                return true;
            }
        }
        return false;
    }

    /**
     * The sign of the value minus the literal. It is NaN if the two cannot be compared, so that every ordering test
     * fails.
     */
    private double order(Object value) {
        if (number == null) {
            return value instanceof String string ? string.compareTo(text) : Double.NaN;
        }
        Object numeric = value instanceof String string ? FilterParser.number(string) : value;
        if (numeric instanceof Long whole && number instanceof Long literal) {
            return Long.compare(whole, literal);
        }
        return numeric instanceof Number other ? other.doubleValue() - number.doubleValue() : Double.NaN;
    }
}
