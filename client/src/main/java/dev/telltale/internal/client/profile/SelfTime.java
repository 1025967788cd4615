package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * The measured self time of one or more spans, divided as their samples are.
 *
 * @param parts the largest first. Empty if no sample tells of it
 * @param unsampledShare the share that no sample explains, as when the work lay in a queue. It is usually 0
 * @param asyncShare the part of that share which was measured as an asynchronous wait
 */
public record SelfTime(List<Part> parts, double unsampledShare, double asyncShare) {
    /** How such a wait is called. */
    public static final String ASYNC_WAIT = "waiting asynchronously";

    public static final SelfTime UNKNOWN = new SelfTime(List.of(), 1, 0);

    /** Samples that stand for less than this share of the self time are not taken to explain all of it. */
    private static final double MIN_COVERAGE = 0.6;

    /** A difference between sampled and measured time may be chance if it is smaller than this many samples. */
    private static final int MIN_TELLING_SAMPLES = 3;

    /** A wait of which less than this share is left, once the children's time is taken out, was only a wait for them. */
    private static final double MIN_OWN_WAIT = 0.1;

    /**
     * @param share of the self time, from 0 to 1
     * @param samples how many samples show it
     */
    public record Part(SiteTime time, double share, long samples) {}

    public static SelfTime of(List<SpanNode> spans) {
        List<StackSample> samples = new ArrayList<>();
        long selfNanos = 0;
        long childNanos = 0;
        long asyncNanos = 0;
        for (SpanNode span : spans) {
            asyncNanos += span.asyncWaitNanos();
            samples.addAll(span.samples());
            selfNanos += span.selfNanos();
            childNanos += span.durationNanos() - span.selfNanos();
        }
        return of(samples, selfNanos - asyncNanos, childNanos).withAsyncWait(asyncNanos, selfNanos);
    }

    /** Makes these shares, of the time in which threads worked, shares of a self time that also has a wait. */
    public SelfTime withAsyncWait(long asyncNanos, long selfNanos) {
        if (asyncNanos <= 0) {
            return this;
        }
        double waiting = (double) asyncNanos / Math.max(asyncNanos, selfNanos);
        return new SelfTime(
                parts.stream()
                        .map(part -> new Part(part.time, part.share * (1 - waiting), part.samples))
                        .toList(),
                waiting + unsampledShare * (1 - waiting),
                waiting);
    }

    /** @param childNanos the rest of the spans' duration, which their children cover */
    public static SelfTime of(Collection<StackSample> samples, long selfNanos, long childNanos) {
        if (samples.isEmpty()) {
            return UNKNOWN;
        }
        List<SiteTime> sites = SiteTime.group(samples);
        long sampledNanos = sites.stream().mapToLong(SiteTime::nanos).sum();
        long waitingNanos = sites.stream()
                .filter(SelfTime::waits)
                .mapToLong(SiteTime::nanos)
                .sum();
        // A thread that waits for a child on another thread is sampled in the parent, but that is not self time.
        long forChildren = Math.max(0, Math.min(Math.min(waitingNanos, childNanos), sampledNanos - selfNanos));
        double ownWait = 1 - (double) forChildren / Math.max(1, waitingNanos);
        ownWait = ownWait < MIN_OWN_WAIT ? 0 : ownWait;
        double ownNanos = sampledNanos - waitingNanos * (1 - ownWait);
        long count = sites.stream().mapToLong(SiteTime::count).sum();
        double chanceNanos = (double) MIN_TELLING_SAMPLES * sampledNanos / Math.max(1, count);
        if (childNanos > 0 && ownNanos > 2.0 * selfNanos + chanceNanos) {
            // A child that ends while its stack is taken leaves the sample to its parent. Here most samples are such.
            return UNKNOWN;
        }
        boolean gap = ownNanos < selfNanos * MIN_COVERAGE && selfNanos - ownNanos > chanceNanos;
        double wholeNanos = Math.max(1, gap ? selfNanos : ownNanos);
        List<Part> parts = new ArrayList<>();
        for (SiteTime site : sites) {
            double kept = waits(site) ? ownWait : 1;
            if (kept > 0) {
                parts.add(new Part(site, site.nanos() * kept / wholeNanos, (long) Math.ceil(site.count() * kept)));
            }
        }
        parts.sort(Comparator.comparingDouble(Part::share).reversed());
        return new SelfTime(parts, Math.max(0, 1 - ownNanos / wholeNanos), 0);
    }

    /** How many samples the shares come from. */
    public long samples() {
        return parts.stream().mapToLong(Part::samples).sum();
    }

    private static boolean waits(SiteTime site) {
        return site.activity() == Activity.WAITING;
    }
}
