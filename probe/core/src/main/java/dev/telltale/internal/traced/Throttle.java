package dev.telltale.internal.traced;

import dev.telltale.Traced.Keep;
import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.extension.Extensions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** One throttle group. A call starts an interval. At its end, the kept calls are emitted and the others are counted. */
final class Throttle {
    static final int MAX_KEPT = 10_000;

    private static final Map<String, Throttle> GROUPS = new ConcurrentHashMap<>();

    private final EventHandle throttled = Registry.declare("telltale.throttled", "dev.telltale.Traced");
    private final String group;
    private final long millis;
    private final Keep keep;
    private final Consumer<Runnable> atEndOfInterval;

    private boolean open;
    private long heldBack;
    private List<Runnable> kept = new ArrayList<>();

    Throttle(String group, long millis, Keep keep, Consumer<Runnable> atEndOfInterval) {
        this.group = group;
        this.millis = millis;
        this.keep = keep;
        this.atEndOfInterval = atEndOfInterval;
        Registry.redescribe(
                throttled,
                old -> old.withText("A throttle's interval ended with calls held back")
                        .withMeasurement("held_back", "long", "Calls of the interval that were not emitted")
                        .withMetadata("group", "String", "The throttle group"));
    }

    static Throttle group(String name, long millis, Keep keep) {
        Throttle throttle = GROUPS.computeIfAbsent(
                name, unused -> new Throttle(name, millis, keep, end -> ThrottleTimer.endAfter(millis, end)));
        if (throttle.millis != millis || throttle.keep != keep) {
            Extensions.warn("the throttle group \"" + name + "\" is declared in two ways, and keeps " + throttle.keep
                    + " in " + throttle.millis + " ms. Make its methods agree.");
        }
        return throttle;
    }

    Keep keep() {
        return keep;
    }

    /** Whether this call begins an interval. If not, it is counted. */
    synchronized boolean tryStartInterval() {
        if (open) {
            heldBack++;
            return false;
        }
        begin();
        return true;
    }

    /** Keeps a finished call until the interval ends, or drops it if there is no room. */
    void hold(Runnable emit) {
        add(emit);
        if (ThrottleTimer.isExiting()) {
            end();
        }
    }

    private synchronized void add(Runnable emit) {
        if (!open && !ThrottleTimer.isExiting()) {
            begin();
        }
        if (kept.size() < (keep == Keep.LAST ? 1 : MAX_KEPT)) {
            kept.add(emit);
            return;
        }
        heldBack++;
        if (keep == Keep.LAST) {
            kept.set(0, emit);
        }
    }

    private void begin() {
        atEndOfInterval.accept(this::end);
        open = true;
    }

    private void end() {
        List<Runnable> due;
        long count;
        synchronized (this) {
            due = kept;
            count = heldBack;
            kept = new ArrayList<>();
            heldBack = 0;
            open = false;
        }
        due.forEach(Runnable::run);
        if (count > 0) {
            throttled.measure("held_back", count).with("group", group).emit();
        }
    }
}
