package dev.telltale.internal.metrics.report;

import dev.telltale.Event;
import dev.telltale.Handler;

/** A running reporter. It is listed as the handler of its own reports, so that a console can see it and stop it. */
public interface ReporterJob extends Handler, AutoCloseable {
    /** Where it serves or sends, for a person to read. */
    String address();

    @Override
    default void handle(Event report) {}

    @Override
    void close();
}
