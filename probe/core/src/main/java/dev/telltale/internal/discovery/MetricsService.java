package dev.telltale.internal.discovery;

import dev.telltale.internal.extension.Extension;

/** The service that the metrics module provides. */
public interface MetricsService extends Extension {}
