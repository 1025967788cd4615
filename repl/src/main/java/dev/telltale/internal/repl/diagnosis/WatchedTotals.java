package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamTotals;
import dev.telltale.internal.client.profile.Usage;

/** How many events a diagnosis is based on, and over what time. */
record WatchedTotals(long events, long nanos) {
    static WatchedTotals of(Model model, Usage usage) {
        StreamTotals totals = model.totals();
        long connectedNanos = totals.nowNanos() - totals.sinceNanos();
        // The samples from the time of the weaving are dropped, so that time was not watched.
        boolean sampled = usage.sampledNanos() > 0 && model.sources().size() == 1;
        return new WatchedTotals(
                totals.received() + totals.dropped(),
                sampled ? Math.min(connectedNanos, usage.sampledNanos()) : connectedNanos);
    }
}
