package dev.telltale.internal.protocol.filter;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A condition on the fields of an event or a span, such as {@code duration > 10ms and sql ~ "join"}. */
public interface Filter {
    Filter ALL = subject -> true;

    /**
     * The field that says how a span went: ok, error, running or lost. A comparison of {@code status} with one of those
     * words reads it, unless the subject has a {@code status} of its own that is a word too.
     */
    String OUTCOME = "telltale.status";

    /** Something with named fields, whose values are plain: null, Boolean, Number, String, List or Map. */
    interface Subject {
        /** The field's value, or null when there is none. */
        @Nullable
        Object field(String name);
    }

    boolean test(Subject subject);

    /**
     * Blank text matches everything.
     *
     * @throws FilterException with the place and the cause, if the text is not a filter
     */
    static Filter parse(String text) {
        return text.isBlank() ? ALL : new FilterParser(text).parse();
    }

    /** The field with this name, else the value that the name reaches as a path, as in {@code args.cart.items.0}. */
    static @Nullable Object resolve(Subject subject, String path) {
        Object value = subject.field(path);
        int dot = path.length();
        while (value == null && (dot = path.lastIndexOf('.', dot - 1)) > 0) {
            value = subject.field(path.substring(0, dot));
        }
        if (value == null || dot == path.length()) {
            return value;
        }
        for (String step : path.substring(dot + 1).split("\\.")) {
            if (value instanceof Map<?, ?> map) {
                value = map.get(step);
            } else if (value instanceof List<?> list && step.matches("\\d{1,9}")) {
                int index = Integer.parseInt(step);
                value = index < list.size() ? list.get(index) : null;
            } else {
                return null;
            }
        }
        return value;
    }
}
