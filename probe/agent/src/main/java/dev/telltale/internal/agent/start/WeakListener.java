package dev.telltale.internal.agent.start;

import java.lang.ref.WeakReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Passes a value through a function of the agent's, for as long as that function exists. A suspended coroutine keeps its
 * listener, perhaps for ever. This class is outside the agent's class loader, so it does not keep that loader alive.
 */
public final class WeakListener implements Function<@Nullable Object, @Nullable Object> {
    private final WeakReference<Function<@Nullable Object, @Nullable Object>> target;

    public WeakListener(Function<@Nullable Object, @Nullable Object> target) {
        this.target = new WeakReference<>(target);
    }

    /** Null once the agent has gone. */
    public @Nullable Object target() {
        return target.get();
    }

    @Override
    public @Nullable Object apply(@Nullable Object value) {
        Function<@Nullable Object, @Nullable Object> function = target.get();
        return function == null ? value : function.apply(value);
    }
}
