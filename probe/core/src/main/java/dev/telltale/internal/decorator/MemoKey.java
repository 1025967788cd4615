package dev.telltale.internal.decorator;

import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The key of a cached result: the object that was called, held weakly and compared by identity, and the arguments,
 * compared by value. Arrays, lists, sets and maps are copied, because the caller may change them after the call.
 */
final class MemoKey {
    private final @Nullable WeakReference<Object> target;
    private final @Nullable Object[] arguments;
    private final int hash;

    MemoKey(@Nullable Object target, @Nullable Object[] arguments) {
        this.target = target == null ? null : new WeakReference<>(target);
        this.arguments = copyElements(arguments);
        this.hash = 31 * System.identityHashCode(target) + Arrays.deepHashCode(this.arguments);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MemoKey key && sameTarget(key) && Arrays.deepEquals(arguments, key.arguments);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    private boolean sameTarget(MemoKey other) {
        if (target == null || other.target == null) {
            return target == null && other.target == null;
        }
        return target.refersTo(other.target.get());
    }

    private static @Nullable Object[] copyElements(@Nullable Object[] values) {
        @Nullable Object[] copy = new Object[values.length];
        for (int i = 0; i < values.length; i++) {
            Object value = values[i];
            copy[i] = value != null && value.getClass().isArray() ? copyArray(value) : copyCollection(value);
        }
        return copy;
    }

    private static Object copyArray(Object array) {
        if (array instanceof Object[] objects) {
            return copyElements(objects);
        }
        int length = Array.getLength(array);
        Object copy = Array.newInstance(array.getClass().getComponentType(), length);
        System.arraycopy(array, 0, copy, 0, length);
        return copy;
    }

    /** Other values are not copied, and neither is a collection whose {@code equals} compares more than its elements. */
    private static @Nullable Object copyCollection(@Nullable Object value) {
        Object copy;
        if (value instanceof List<?> list) {
            List<@Nullable Object> elements = new ArrayList<>();
            list.forEach(element -> elements.add(copyCollection(element)));
            copy = elements;
        } else if (value instanceof Set<?> set) {
            Set<@Nullable Object> elements = new HashSet<>();
            set.forEach(element -> elements.add(copyCollection(element)));
            copy = elements;
        } else if (value instanceof Map<?, ?> map) {
            Map<@Nullable Object, @Nullable Object> entries = new HashMap<>();
            map.forEach((key, element) -> entries.put(copyCollection(key), copyCollection(element)));
            copy = entries;
        } else {
            return value;
        }
        return value.equals(copy) ? copy : value;
    }
}
