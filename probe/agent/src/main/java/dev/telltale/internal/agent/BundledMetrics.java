package dev.telltale.internal.agent;

import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.handler.Handlers;
import dev.telltale.internal.metrics.console.MetricsExtension;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The metrics module, for a program that lacks it. Only its commands are loaded until one is used. */
final class BundledMetrics {
    private BundledMetrics() {}

    /** Returns the action that takes it out again. */
    static Runnable install() {
        Extensions.install();
        if (Extensions.commands().containsKey("metrics")) {
            return () -> {};
        }
        new MetricsExtension().install();
        return BundledMetrics::remove;
    }

    /** An extension cannot be uninstalled, so its entries are picked out of the tables by their class loader. */
    private static void remove() {
        try {
            for (Field field : Extensions.class.getDeclaredFields()) {
                if (Modifier.isStatic(field.getModifiers())
                        && field.trySetAccessible()
                        && field.get(null) instanceof Map<?, ?> table) {
                    table.values().removeIf(BundledMetrics::isOfMetrics);
                }
            }
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
        for (Map<String, Object> handler : Handlers.toMessages()) {
            if (handler.get("kind") instanceof String kind
                    && !kind.isEmpty()
                    && !Extensions.kinds().containsKey(kind)) {
                Handlers.remove(String.valueOf(handler.get("id")));
            }
        }
    }

    private static boolean isOfMetrics(@Nullable Object entry) {
        Object code = entry instanceof Extensions.Kind kind ? kind.factory() : entry;
        return code != null && code.getClass().getName().startsWith(MetricsExtension.class.getName());
    }
}
