package dev.telltale.internal.agent;

import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.handler.HandlerRegistry;
import dev.telltale.internal.metrics.console.MetricsExtension;
import java.util.Map;

/** The metrics module, for a program that lacks it. Only its commands are loaded until one is used. */
final class BundledMetrics {
    private BundledMetrics() {}

    /** Returns the action that uninstalls it. */
    static Runnable install() {
        Extensions.install();
        if (Extensions.commands().containsKey("metrics")) {
            return () -> {};
        }
        Runnable uninstall = Extensions.install(new MetricsExtension());
        return () -> {
            uninstall.run();
            removeHandlers();
        };
    }

    /** Removes every handler whose kind is no longer registered: the module's handlers, metrics and reporters. */
    private static void removeHandlers() {
        for (Map<String, Object> handler : HandlerRegistry.toMessages()) {
            if (handler.get("kind") instanceof String kind
                    && !kind.isEmpty()
                    && !Extensions.kinds().containsKey(kind)) {
                HandlerRegistry.remove(String.valueOf(handler.get("id")));
            }
        }
    }
}
