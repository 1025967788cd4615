package dev.telltale.internal.client.export;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.span.Trace;
import java.io.IOException;

/** Writes one {@link ExportFormat} as the stream passes, in bounded memory. */
interface FormatWriter {
    default void trace(Trace trace) throws IOException {}

    default void event(EventRecord event) throws IOException {}

    default void finish(ExportTotals totals) throws IOException {}
}
