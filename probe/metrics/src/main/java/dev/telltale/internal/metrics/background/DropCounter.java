package dev.telltale.internal.metrics.background;

import dev.telltale.Event;
import dev.telltale.EventType;
import dev.telltale.Telltale;
import dev.telltale.internal.extension.Extensions;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** Counts the events that a handler lost. It reports them once in the log, and in an event at most once a second. */
public final class DropCounter {
    /** How long an idle worker may wait before it calls {@link #announceIfDue}. */
    public static final long PERIOD_NANOS = 1_000_000_000;

    private static final EventType DROPPED = Telltale.event("telltale.handler.dropped")
            .describe("A handler with a queue lost events")
            .describeMeasurement("count", "Events lost since the last such event")
            .describeMeasurement("total", "Events lost in all")
            .describeMetadata("handler", "Its name")
            .describeMetadata("reason", "Why the latest was lost");

    private final String handler;
    private final LongAdder total = new LongAdder();
    private final AtomicLong announced = new AtomicLong();
    private final AtomicLong dueNanos = new AtomicLong(System.nanoTime());
    private volatile String reason = "";

    public DropCounter(String handler) {
        this.handler = handler;
    }

    public void add(long count, String why) {
        if (count > 0) {
            if (!why.equals(reason)) {
                reason = why;
            }
            total.add(count);
            announceIfDue();
        }
    }

    public long total() {
        return total.sum();
    }

    /**
     * Whether the event is this counter's own announcement. If that were queued and dropped, it would cause another,
     * without end.
     */
    public boolean isOwn(Event event) {
        return event.name().equals(DROPPED.name()) && handler.equals(event.metadata("handler"));
    }

    public void announceIfDue() {
        long due = dueNanos.get();
        long now = System.nanoTime();
        if (now - due >= 0 && total.sum() > announced.get() && dueNanos.compareAndSet(due, now + PERIOD_NANOS)) {
            announce();
        }
    }

    public void announce() {
        long now = total.sum();
        long before = announced.getAndAccumulate(now, Math::max);
        if (now <= before) {
            return;
        }
        DROPPED.measure("count", now - before)
                .measure("total", now)
                .with("handler", handler)
                .with("reason", reason)
                .emit();
        if (before == 0) {
            Extensions.warn("The handler \"" + handler + "\" is dropping events: " + reason + ". The event "
                    + DROPPED.name() + " counts them.");
        }
    }
}
