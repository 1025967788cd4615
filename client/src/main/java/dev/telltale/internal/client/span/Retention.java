package dev.telltale.internal.client.span;

import dev.telltale.internal.client.span.SpanNode.Status;
import dev.telltale.internal.client.stats.LatencyBuckets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which finished traces stay. For each prefix it keeps the newest traces that it is the root of, the traces with
 * its slowest and its last failed spans, and an example for each bar of its latency histogram. A root that has a route is
 * judged among those of its route, and not of its prefix. Over budget, those that are only new go first, then the oldest.
 * Not thread-safe.
 */
public final class Retention {
    static final int NEWEST = 100;
    static final int SLOWEST = 10;
    static final int FAILED = 10;

    private static final int MAX_TRACES = 20_000;
    private static final long REFRESH_NANOS = 5_000_000_000L;

    /** More than a model has rows for, so that only routes that have lost their rows are forgotten. */
    private static final int MAX_ROUTES = 1_000;

    private final long budget;

    /** The one that was used longest ago comes first. */
    private final Map<String, Slots> routes = new LinkedHashMap<>(16, 0.75f, true);

    /** The ends of a ring of everything kept, oldest first. */
    private final Kept ring = new Kept(null);

    private long weight;
    private int traces;
    private int evictions;

    private static final class Kept {
        @Nullable
        Trace trace;

        int holds;
        int notableHolds;
        Kept older = this;
        Kept newer = this;

        Kept(@Nullable Trace trace) {
            this.trace = trace;
        }
    }

    /** The slots in which one prefix keeps traces. */
    static final class Slots {
        private final @Nullable Kept[] newest = new Kept[NEWEST];
        private final @Nullable Kept[] failed = new Kept[FAILED];
        private final @Nullable Kept[] slowest = new Kept[SLOWEST];
        private final long[] slowestNanos = new long[SLOWEST];
        private final @Nullable Kept[] examples = new Kept[LatencyBuckets.COUNT];
        private final long[] exampleDueNanos = new long[LatencyBuckets.COUNT];
        private long newestNanos;
        private int nextNewest;
        private int nextFailed;
        private int leastSlow;
        private int evictionsSeen;

        /** The slot of an evicted trace must accept a new trace, even a much faster one. */
        void freeEvicted() {
            for (int i = 0; i < SLOWEST; i++) {
                slowestNanos[i] = isEvicted(slowest[i]) ? 0 : slowestNanos[i];
            }
            findLeastSlow();
            for (int i = 0; i < examples.length; i++) {
                exampleDueNanos[i] = isEvicted(examples[i]) ? 0 : exampleDueNanos[i];
            }
        }

        void findLeastSlow() {
            for (int i = 0; i < SLOWEST; i++) {
                leastSlow = slowestNanos[i] < slowestNanos[leastSlow] ? i : leastSlow;
            }
        }

        private static boolean isEvicted(@Nullable Kept kept) {
            return kept != null && kept.trace == null;
        }
    }

    public Retention(MemoryBudget budget) {
        this.budget = budget.retained();
    }

    /** @param route the root's route, or empty if it has none */
    public void offer(Trace trace, String route) {
        Kept kept = new Kept(trace);
        Slots rootSlots = route.isEmpty() ? slotsOf(trace.root()) : slotsOf(route);
        // With very many prefixes, accepting every trace would keep replacing all the retained ones.
        if (traces < MAX_TRACES / 2 || trace.endNanos() - rootSlots.newestNanos > REFRESH_NANOS) {
            put(rootSlots.newest, rootSlots.nextNewest, kept, false);
            rootSlots.nextNewest = (rootSlots.nextNewest + 1) % NEWEST;
            rootSlots.newestNanos = trace.endNanos();
        }
        keepIfNotable(trace.root(), rootSlots, kept);
        for (int i = 1; i < trace.size(); i++) {
            keepIfNotable(trace.span(i), slotsOf(trace.span(i)), kept);
        }
        if (kept.holds == 0) {
            return;
        }
        kept.older = ring.older;
        kept.newer = ring;
        ring.older.newer = kept;
        ring.older = kept;
        weight += trace.weight();
        traces++;
        if (weight > budget || traces > MAX_TRACES) {
            evict(kept, false);
            evict(kept, true);
            evictions++;
        }
    }

    /** Newest first. */
    public List<Trace> traces() {
        List<Trace> all = new ArrayList<>(traces);
        for (Kept kept = ring.older; kept.trace != null; kept = kept.older) {
            all.add(kept.trace);
        }
        return all;
    }

    private void keepIfNotable(SpanNode span, Slots slots, Kept kept) {
        if (slots.evictionsSeen != evictions) {
            slots.evictionsSeen = evictions;
            slots.freeEvicted();
        }
        if (span.status == Status.ERROR && slots.failed[(slots.nextFailed + FAILED - 1) % FAILED] != kept) {
            put(slots.failed, slots.nextFailed, kept, true);
            slots.nextFailed = (slots.nextFailed + 1) % FAILED;
        }
        if (span.durationNanos > slots.slowestNanos[slots.leastSlow]) {
            keepAsSlow(slots, span.durationNanos, kept);
        }
        int bucket = LatencyBuckets.of(span.durationNanos);
        if (span.endNanos() >= slots.exampleDueNanos[bucket]) {
            slots.exampleDueNanos[bucket] = span.endNanos() + REFRESH_NANOS;
            put(slots.examples, bucket, kept, true);
        }
    }

    /** A trace takes one slot, however many slow spans of the prefix it has. */
    private void keepAsSlow(Slots slots, long nanos, Kept kept) {
        int slot = slots.leastSlow;
        for (int i = 0; i < SLOWEST; i++) {
            slot = slots.slowest[i] == kept ? i : slot;
        }
        put(slots.slowest, slot, kept, true);
        slots.slowestNanos[slot] = Math.max(slots.slowestNanos[slot], nanos);
        slots.findLeastSlow();
    }

    private void put(@Nullable Kept[] places, int index, Kept kept, boolean notable) {
        Kept old = places[index];
        places[index] = kept;
        kept.holds++;
        kept.notableHolds += notable ? 1 : 0;
        release(old, notable);
    }

    private void release(@Nullable Kept old, boolean notable) {
        if (old != null) {
            old.notableHolds -= notable ? 1 : 0;
            if (--old.holds == 0) {
                remove(old);
            }
        }
    }

    /** It frees a quarter more than it must, so that it runs only once for many traces. The newest always stays. */
    private void evict(Kept newest, boolean notableToo) {
        for (Kept kept = ring.newer; kept != newest && (weight > budget * 3 / 4 || traces > MAX_TRACES * 3 / 4); ) {
            Kept newer = kept.newer;
            if (notableToo || kept.notableHolds == 0) {
                remove(kept);
            }
            kept = newer;
        }
    }

    private void remove(Kept kept) {
        if (kept.trace != null) {
            weight -= kept.trace.weight();
            traces--;
            kept.trace = null;
            kept.older.newer = kept.newer;
            kept.newer.older = kept.older;
            kept.older = kept;
            kept.newer = kept;
        }
    }

    private Slots slotsOf(String route) {
        if (routes.size() >= MAX_ROUTES && !routes.containsKey(route)) {
            Iterator<Slots> oldest = routes.values().iterator();
            Slots forgotten = oldest.next();
            oldest.remove();
            Arrays.stream(forgotten.newest).forEach(kept -> release(kept, false));
            Stream.of(forgotten.failed, forgotten.slowest, forgotten.examples)
                    .flatMap(Arrays::stream)
                    .forEach(kept -> release(kept, true));
        }
        return routes.computeIfAbsent(route, key -> new Slots());
    }

    private static Slots slotsOf(SpanNode span) {
        if (span.prefix.slots == null) {
            span.prefix.slots = new Slots();
        }
        return span.prefix.slots;
    }
}
