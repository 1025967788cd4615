package dev.telltale.internal.client.summary;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Divides the duration of a span among the spans inside it, so that the shares add up to that duration. Each moment goes
 * to the spans that have nothing open below them, in equal parts. So ten parallel calls of 100 ms get 10 ms each.
 */
final class WallTime {
    /** Fewer samples than this do not show that a span worked beside its children. */
    private static final int MIN_BUSY_SAMPLES = 3;

    private final List<SpanNode> spans;
    private final int[] parents;
    private final double[] shares;
    private final double[] ownNanos;
    private final boolean[] open;

    /** For each span, how many of its children are open or have something open below them. */
    private final int[] openBelow;

    /** How far each span counts while something is open below it: 0 if it only waits, and 1 if it works all the time. */
    private final double[] besideChildren;

    private final double[] weights;
    private final double[] sharedAtChange;
    private final long[] changedNanos;
    private double totalWeight;

    /** The time that a weight of 1 would have got so far. */
    private double shared;

    private long nowNanos;

    private record Change(long nanos, int index, boolean opens) {}

    /** @param spans the top one first, and each after its parent. Their parents must be among them */
    WallTime(List<SpanNode> spans) {
        this.spans = spans;
        int size = spans.size();
        parents = new int[size];
        shares = new double[size];
        ownNanos = new double[size];
        open = new boolean[size];
        openBelow = new int[size];
        besideChildren = new double[size];
        weights = new double[size];
        sharedAtChange = new double[size];
        changedNanos = new long[size];
        Map<SpanNode, Integer> indexes = new HashMap<>();
        for (int i = 0; i < size; i++) {
            indexes.put(spans.get(i), i);
            parents[i] = i == 0 ? -1 : indexes.getOrDefault(spans.get(i).parent(), 0);
            besideChildren[i] = workBesideChildren(spans.get(i));
        }
        sweep();
    }

    /** The part of the top span's duration that goes to the span with this index. */
    long shareNanos(int index) {
        return Math.round(shares[index]);
    }

    /** The same time before it was shared with the spans that ran beside it. */
    long ownNanos(int index) {
        return Math.round(ownNanos[index]);
    }

    private void sweep() {
        SpanNode top = spans.get(0);
        List<Change> changes = new ArrayList<>();
        List<Integer> interleaved = new ArrayList<>();
        for (int i = 0; i < spans.size(); i++) {
            SpanNode span = spans.get(i);
            long from = Math.max(span.startNanos(), top.startNanos());
            long until = Math.min(span.endNanos(), top.endNanos());
            if (i > 0 && Trace.isInterleavedQuery(span)) {
                interleaved.add(i);
            } else if (from < until) {
                changes.add(new Change(from, i, true));
                changes.add(new Change(until, i, false));
            }
        }
        changes.sort(Comparator.comparingLong(Change::nanos));
        for (Change change : changes) {
            // Rounding can leave a tiny weight where there is none.
            shared += totalWeight < 0.5 ? 0 : (double) (change.nanos - nowNanos) / totalWeight;
            nowNanos = change.nanos;
            apply(change);
        }
        // Such a query's duration is the sum of its fetches, which lie somewhere in its parent's own time.
        for (int index : interleaved) {
            int parent = parents[index];
            double part = Math.min(1, (double) spans.get(index).durationNanos() / Math.max(1, ownNanos[parent]));
            shares[index] = shares[parent] * part;
            ownNanos[index] = ownNanos[parent] * part;
            shares[parent] -= shares[index];
            ownNanos[parent] -= ownNanos[index];
        }
    }

    private void apply(Change change) {
        int index = change.index;
        boolean wasActive = isActive(index);
        open[index] = change.opens;
        reweigh(index);
        while (wasActive != isActive(index) && parents[index] >= 0) {
            index = parents[index];
            wasActive = isActive(index);
            openBelow[index] += change.opens ? 1 : -1;
            reweigh(index);
        }
    }

    private boolean isActive(int index) {
        return open[index] || openBelow[index] > 0;
    }

    private void reweigh(int index) {
        shares[index] += weights[index] * (shared - sharedAtChange[index]);
        ownNanos[index] += weights[index] * (double) (nowNanos - changedNanos[index]);
        sharedAtChange[index] = shared;
        changedNanos[index] = nowNanos;
        double weight = !open[index] ? 0 : openBelow[index] == 0 ? 1 : besideChildren[index];
        totalWeight += weight - weights[index];
        weights[index] = weight;
    }

    /** A span may go on working while its children run on other threads. Its samples then outweigh its self time. */
    private static double workBesideChildren(SpanNode span) {
        long coveredNanos = span.durationNanos() - span.selfNanos();
        List<StackSample> busy = coveredNanos == 0
                ? List.of()
                : span.samples().stream()
                        .filter(sample -> sample.activity() != Activity.WAITING)
                        .toList();
        if (busy.stream().mapToLong(StackSample::count).sum() < MIN_BUSY_SAMPLES
                || span.children().stream().allMatch(child -> child.thread().equals(span.thread()))) {
            return 0;
        }
        long busyNanos = busy.stream().mapToLong(StackSample::weightNanos).sum();
        return Math.max(0, Math.min(1, (double) (busyNanos - span.selfNanos()) / (double) coveredNanos));
    }
}
