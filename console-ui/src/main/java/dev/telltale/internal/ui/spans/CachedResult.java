package dev.telltale.internal.ui.spans;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The last result of some work, kept for as long as its inputs stay equal. */
final class CachedResult<T> {
    private List<@Nullable Object> inputs = List.of();
    private @Nullable T result;

    T get(Supplier<T> work, @Nullable Object... now) {
        if (result == null || !inputs.equals(Arrays.asList(now))) {
            // Release the old result first. It and the new one may each have a million boxes.
            result = null;
            inputs = Arrays.asList(now);
            result = work.get();
        }
        return result;
    }
}
