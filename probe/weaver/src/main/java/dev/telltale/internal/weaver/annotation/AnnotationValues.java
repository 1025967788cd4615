package dev.telltale.internal.weaver.annotation;

import java.util.List;
import java.util.Map;

/**
 * The elements that an annotation sets in the source. A value is a String, a Boolean, a Number or a List; an enum
 * constant is its name, and a class its binary name.
 */
public record AnnotationValues(Map<String, Object> values) {
    public static final AnnotationValues NONE = new AnnotationValues(Map.of());

    public boolean has(String key) {
        return values.containsKey(key);
    }

    public String text(String key, String otherwise) {
        return values.get(key) instanceof String text ? text : otherwise;
    }

    public boolean flag(String key, boolean otherwise) {
        return values.get(key) instanceof Boolean flag ? flag : otherwise;
    }

    public long number(String key, long otherwise) {
        return values.get(key) instanceof Number number ? number.longValue() : otherwise;
    }

    public List<String> texts(String key) {
        return values.get(key) instanceof List<?> list
                ? list.stream().map(String::valueOf).toList()
                : List.of();
    }
}
