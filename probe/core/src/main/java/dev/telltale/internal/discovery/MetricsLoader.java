package dev.telltale.internal.discovery;

import dev.telltale.internal.extension.Extension;
import java.util.ServiceLoader;

/**
 * Installs the metrics module if the program has it. That has a service of its own, because a shaded jar keeps only one
 * of two service files with the same name.
 */
public final class MetricsLoader implements Extension {
    @Override
    public void install() {
        ServiceLoader.load(MetricsService.class, MetricsService.class.getClassLoader())
                .forEach(MetricsService::install);
    }
}
