package dev.telltale.internal.agent.hook;

import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The template of the class that woven code calls. {@link HookTable} defines it in {@code java.lang}, which every class
 * loader must delegate and every module reads. It outlives the agent, so it names JDK types only and must never change.
 */
public final class Hooks {
    public static volatile @Nullable Object[] sites = new Object[0];

    private Hooks() {}

    @SuppressWarnings("unchecked")
    public static @Nullable Object enter(@Nullable Object[] arguments, @Nullable Object self, int id) {
        @Nullable Object[] table = sites;
        Object site = id < table.length ? table[id] : null;
        return site == null
                ? null
                : ((BiFunction<@Nullable Object, @Nullable Object[], @Nullable Object>) site).apply(self, arguments);
    }

    @SuppressWarnings("unchecked")
    public static void returned(@Nullable Object result, @Nullable Object call) {
        if (call != null) {
            ((BiConsumer<@Nullable Object, @Nullable Throwable>) call).accept(result, null);
        }
    }

    @SuppressWarnings("unchecked")
    public static void thrown(Throwable error, @Nullable Object call) {
        if (call != null) {
            ((BiConsumer<@Nullable Object, @Nullable Throwable>) call).accept(null, error);
        }
    }
}
