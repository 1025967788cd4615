package dev.telltale.internal.decorator;

import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The object that was called, by identity and without keeping it alive, and the arguments by value. */
final class MemoKey {
    private final @Nullable WeakReference<Object> target;
    private final @Nullable Object[] arguments;
    private final int hash;

    /** Takes the array of arguments as its own. */
    MemoKey(@Nullable Object target, @Nullable Object[] arguments) {
        copyArraysIn(arguments);
        this.target = target == null ? null : new WeakReference<>(target);
        this.arguments = arguments;
        this.hash = 31 * System.identityHashCode(target) + Arrays.deepHashCode(arguments);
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

    /** Callers reuse buffers, and the key must go on meaning what it did. */
    private static void copyArraysIn(@Nullable Object[] values) {
        for (int i = 0; i < values.length; i++) {
            Object value = values[i];
            if (value != null && value.getClass().isArray()) {
                int length = Array.getLength(value);
                Object copy = Array.newInstance(value.getClass().getComponentType(), length);
                System.arraycopy(value, 0, copy, 0, length);
                if (copy instanceof Object[] nested) {
                    copyArraysIn(nested);
                }
                values[i] = copy;
            }
        }
    }
}
