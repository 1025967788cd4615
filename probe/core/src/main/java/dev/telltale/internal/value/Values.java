package dev.telltale.internal.value;

import dev.telltale.Event;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Copies any value into plain ones: null, Boolean, Long, Double, String, List and Map. What is left out is named in
 * angle brackets. An instance tracks the size limits of one copy.
 */
public final class Values {
    public static final int MAX_TEXT = 2_048;

    static final int MAX_ELEMENTS = 32;
    static final int MAX_DEPTH = 4;
    static final int MAX_NODES = 256;
    private static final int MAX_TOTAL_TEXT = 4_096;
    private static final int MAX_KEY = 128;
    private static final String CLASS_KEY = "@class";

    private final @Nullable Object[] ancestors = new Object[MAX_DEPTH];
    private int nodesLeft = MAX_NODES;
    private int textLeft = MAX_TOTAL_TEXT;

    private Values() {}

    public static @Nullable Object copy(@Nullable Object value) {
        if (value instanceof String text) {
            return clip(text);
        } else if (value == null || value instanceof Long || value instanceof Boolean || value instanceof StackLines) {
            return value;
        } else if (value instanceof Integer number) {
            return number.longValue();
        }
        return new Values().read(value, 0);
    }

    /** As {@link #copy(Object)}, or the mask if the key looks secret. */
    public static @Nullable Object copy(String key, @Nullable Object value) {
        return Secrets.isSecret(key) ? Secrets.MASK : copy(value);
    }

    /** Measurements are not masked: a count of tokens is no secret. */
    public static Map<String, @Nullable Object> copyMeasurements(Event event) {
        Map<String, @Nullable Object> copied = new LinkedHashMap<>();
        event.measurements().forEach((key, value) -> copied.put(clip(key, MAX_KEY), copyNumber(value)));
        return copied;
    }

    public static Map<String, @Nullable Object> copyMetadata(Event event) {
        Map<String, @Nullable Object> copied = new LinkedHashMap<>();
        event.metadata().forEach((key, value) -> copied.put(clip(key, MAX_KEY), copy(key, value)));
        return copied;
    }

    /** A measurement as a Long or a Double, even where {@link #copy} would keep its digits as text. */
    public static @Nullable Object copyNumber(@Nullable Object value) {
        Object copied = copy(value);
        boolean exactText = copied instanceof String
                && value instanceof Number
                && ClassShape.of(value.getClass()) == ClassShape.DECIMAL;
        return exactText && value instanceof Number number ? Double.valueOf(number.doubleValue()) : copied;
    }

    public static String clip(String text) {
        return clip(text, MAX_TEXT);
    }

    public static String clip(String text, int limit) {
        return text.length() <= limit ? text : clipped(text, limit);
    }

    private static String clipped(CharSequence text, int limit) {
        int end = limit > 0 && Character.isHighSurrogate(text.charAt(limit - 1)) ? limit - 1 : limit;
        return text.subSequence(0, end) + "<" + (text.length() - end) + " more>";
    }

    private @Nullable Object read(@Nullable Object value, int depth) {
        nodesLeft--;
        if (value == null || value instanceof Long) {
            return value;
        } else if (value instanceof Integer number) {
            return number.longValue();
        } else if (value instanceof String string) {
            return text(string);
        }
        ClassShape shape = ClassShape.of(value.getClass());
        try {
            return switch (shape) {
                case BOOLEAN -> Boolean.valueOf(value.toString());
                case WHOLE -> Long.valueOf(((Number) value).longValue());
                case FLOATING -> Double.valueOf(value.toString());
                case DECIMAL -> decimal((Number) value);
                case CHARACTERS -> text((CharSequence) value);
                case PRINTABLE -> text(value.toString());
                case ENUM -> text(((Enum<?>) value).name());
                case THROWABLE -> text(Throwables.summary((Throwable) value));
                case OPAQUE -> opaque(value, "");
                case HOLDER, ARRAY, COLLECTION, MAP, OBJECT -> container(value, shape, depth);
            };
        } catch (RuntimeException | IllegalAccessException | LinkageError changedOrClosed) {
            return opaque(value, ", unreadable");
        }
    }

    private @Nullable Object container(Object value, ClassShape shape, int depth) throws IllegalAccessException {
        for (int i = 0; i < depth; i++) {
            if (ancestors[i] == value) {
                return opaque(value, ", cycle");
            }
        }
        if (depth >= MAX_DEPTH || nodesLeft <= 0) {
            return opaque(value, "");
        }
        ancestors[depth] = value;
        return switch (shape) {
            case HOLDER ->
                read(
                        value instanceof Optional<?> optional
                                ? optional.orElse(null)
                                : ((AtomicReference<?>) value).get(),
                        depth + 1);
            case ARRAY -> array(value, depth + 1);
            case COLLECTION -> collection((Collection<?>) value, depth + 1);
            case MAP -> map((Map<?, ?>) value, depth + 1);
            default -> object(value, depth + 1);
        };
    }

    private Object array(Object array, int depth) {
        int length = Array.getLength(array);
        if (array instanceof byte[] || array instanceof char[]) {
            return "<" + array.getClass().getComponentType() + "[" + length + "]>";
        }
        List<@Nullable Object> copied = new ArrayList<>();
        while (copied.size() < length && hasRoom(copied.size())) {
            copied.add(read(Array.get(array, copied.size()), depth));
        }
        if (copied.size() < length) {
            copied.add("<" + (length - copied.size()) + " more>");
        }
        return copied;
    }

    private Object collection(Collection<?> collection, int depth) {
        List<@Nullable Object> copied = new ArrayList<>();
        Iterator<?> elements = collection.iterator();
        while (elements.hasNext() && hasRoom(copied.size())) {
            copied.add(read(elements.next(), depth));
        }
        if (elements.hasNext()) {
            copied.add(
                    ClassShape.countsByWalking(collection)
                            ? "<more>"
                            : "<" + (collection.size() - copied.size()) + " more>");
        }
        return copied;
    }

    private Object map(Map<?, ?> map, int depth) {
        Map<String, @Nullable Object> copied = new LinkedHashMap<>();
        Iterator<? extends Map.Entry<?, ?>> entries = map.entrySet().iterator();
        int count = 0;
        for (; entries.hasNext() && hasRoom(count); count++) {
            Map.Entry<?, ?> entry = entries.next();
            String key = String.valueOf(read(entry.getKey(), depth));
            put(copied, copied.containsKey(key) ? key + "#" + count : key, entry.getValue(), depth);
        }
        if (entries.hasNext()) {
            copied.put("<more>", (long) map.size() - count);
        }
        return copied;
    }

    private Object object(Object object, int depth) throws IllegalAccessException {
        Field[] fields = ClassShape.fields(object.getClass());
        if (fields.length == 0) {
            return opaque(object, "");
        }
        Map<String, @Nullable Object> copied = new LinkedHashMap<>();
        copied.put(CLASS_KEY, ClassShape.shortName(object.getClass()));
        for (int i = 0; i < fields.length; i++) {
            if (!hasRoom(i)) {
                copied.put("<more>", (long) fields.length - i);
                break;
            }
            put(copied, fields[i].getName(), fields[i].get(object), depth);
        }
        return copied;
    }

    private void put(Map<String, @Nullable Object> copied, String key, @Nullable Object value, int depth) {
        // A key that was itself cut short may have lost the word that marks it as secret.
        boolean secret = Secrets.isSecret(key) || key.endsWith(" more>");
        copied.put(clip(key, MAX_KEY), secret ? Secrets.MASK : read(value, depth));
    }

    private boolean hasRoom(int elements) {
        return elements < MAX_ELEMENTS && nodesLeft > 0 && textLeft > 0;
    }

    /**
     * Copied as text, so that an amount of money keeps every digit. A huge number is left out, because printing it
     * takes seconds.
     */
    private Object decimal(Number number) {
        BigInteger digits = number instanceof BigDecimal decimal ? decimal.unscaledValue() : (BigInteger) number;
        return digits.bitLength() > 1_000 ? opaque(number, ", huge") : text(number.toString());
    }

    private String text(CharSequence text) {
        int limit = Math.max(0, Math.min(MAX_TEXT, textLeft));
        textLeft -= Math.min(limit, text.length());
        return text.length() <= limit ? text.toString() : clipped(text, limit);
    }

    private static String opaque(Object value, String why) {
        return "<" + ClassShape.shortName(value.getClass()) + why + ">";
    }
}
