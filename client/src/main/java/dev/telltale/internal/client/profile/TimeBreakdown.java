package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.QueueWaits;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where the time of one workload goes. Queries and remote calls are measured by their spans. The rest is divided as the
 * samples outside those calls are.
 *
 * @param stats null if no span of the workload has ended
 * @param nanos the time of all its threads together
 * @param samples how many samples were taken in it
 * @param parts the longest first. They add up to {@code nanos}
 */
public record TimeBreakdown(
        Workload workload,
        @Nullable WorkloadStats stats,
        long nanos,
        long samples,
        List<Part> parts,
        List<ProfileEntry> entries) {

    /** Where samples stand for less than this share of the time that is left, they cannot be taken to explain all of it. */
    private static final double MIN_COVERAGE = 0.6;

    /** Samples may exceed the measured time by this share through chance alone. */
    private static final double MIN_OVERLAP = 0.2;

    /** Time as long as this many rounds would hardly have escaped them all. */
    private static final int CERTAIN_ROUNDS = 8;

    private static final Workload MAIN_THREAD = Workload.ofThread("main");

    /** One part of the time. */
    public sealed interface Part {
        long nanos();

        /** The stack up to the line to look at; empty if there is none. */
        CallStack site();
    }

    /** Measured. */
    public record InCalls(long nanos, CallStats calls, CallStack site) implements Part {}

    /** Measured: the self time of a reactive span in which no thread worked for it, as during a delay. */
    public record AsyncWait(long nanos, String span) implements Part {
        @Override
        public CallStack site() {
            return CallStack.EMPTY;
        }
    }

    /** Estimated from samples. */
    public record Sampled(long nanos, SiteTime time) implements Part {
        @Override
        public CallStack site() {
            return time.site();
        }
    }

    /**
     * Time in which no thread was sampled inside the span.
     *
     * @param elsewhere whether it is long enough to have had samples, so that it was spent on another thread or in a queue
     */
    public record Unexplained(long nanos, boolean elsewhere) implements Part {
        @Override
        public CallStack site() {
            return CallStack.EMPTY;
        }
    }

    /** Every workload, those with the most work first. A thread that only waits for another comes after them. */
    public static List<TimeBreakdown> all(Profile profile) {
        Map<Workload, List<ProfileEntry>> entries =
                profile.entries().stream().collect(Collectors.groupingBy(ProfileEntry::workload));
        Map<Workload, WorkloadStats> stats = new HashMap<>();
        profile.workloads().forEach(each -> stats.put(each.workload(), each));
        return Stream.concat(stats.keySet().stream(), entries.keySet().stream())
                .distinct()
                .map(workload ->
                        of(workload, stats.get(workload), entries.getOrDefault(workload, List.of()), profile.usage()))
                .filter(breakdown -> breakdown.nanos > 0)
                .sorted(Comparator.comparingLong(TimeBreakdown::workNanos)
                        .reversed()
                        .thenComparing(breakdown -> breakdown.workload.name()))
                .toList();
    }

    public double share(Part part) {
        return (double) part.nanos() / Math.max(1, nanos);
    }

    /** One part in words, without its line: "24 x select ...", or "sleeping in Cart.total". */
    public String describe(Part part) {
        if (part instanceof InCalls in) {
            CallStats calls = in.calls();
            if (calls.name().equals(OutgoingCalls.CONNECT)) {
                return "getting a database connection";
            } else if (calls.name().equals(QueueWaits.SPAN)) {
                return "waiting in an executor's queue";
            }
            long times = stats == null || stats.examined() == 0
                    ? calls.count()
                    : Math.round((double) calls.count() / stats.examined());
            return (times > 1 ? String.format(Locale.ROOT, "%,d x ", times) : "") + calls.text();
        } else if (part instanceof Sampled sampled) {
            return sampled.time().describe();
        } else if (part instanceof AsyncWait wait) {
            return SelfTime.ASYNC_WAIT + " in " + wait.span();
        }
        return part instanceof Unexplained rest && rest.elsewhere()
                ? "on another thread, or in a queue"
                : "not sampled";
    }

    /** How many requests or jobs have ended; 0 for threads. */
    public long count() {
        return stats == null ? 0 : stats.count();
    }

    /** The time that matters to a user: all of a request's, and of a thread's what is not plain waiting or sleep. */
    public long workNanos() {
        if (workload.kind() != Workload.Kind.THREAD) {
            return nanos;
        }
        return parts.stream()
                .filter(part -> !(part instanceof Sampled sampled
                        && Set.of(Activity.WAITING, Activity.SLEEP, Activity.NETWORK)
                                .contains(sampled.time.activity())))
                .mapToLong(Part::nanos)
                .sum();
    }

    /** The samples that were taken inside calls of one name. */
    public List<SiteTime> samplesIn(String spanName) {
        return SiteTime.group(entries.stream()
                .filter(entry -> entry.inCall() && entry.spans().contains(spanName))
                .map(ProfileEntry::sample)
                .toList());
    }

    /**
     * Returns the time that it has added. Waits overlap with each other, and with work in other branches of a request, so
     * together they get at most what calls and well-sampled work have left.
     */
    private static long addAsyncWaits(WorkloadStats stats, long leftNanos, List<SiteTime> sites, List<Part> parts) {
        long measuredNanos = stats.scaled(stats.asyncWaitNanos().values().stream()
                .mapToLong(Long::longValue)
                .sum());
        long workNanos = sites.stream()
                .filter(site -> site.count() >= CERTAIN_ROUNDS)
                .mapToLong(SiteTime::nanos)
                .sum();
        long nanos = Math.min(measuredNanos, leftNanos - workNanos);
        if (nanos <= 0) {
            return 0;
        }
        stats.asyncWaitNanos()
                .forEach((span, waited) ->
                        parts.add(new AsyncWait((long) ((double) stats.scaled(waited) / measuredNanos * nanos), span)));
        return nanos;
    }

    /** Calls that overlap share the time that they cover. Time in a queue overlaps nothing. */
    private static List<Part> callParts(WorkloadStats stats) {
        long queued = 0;
        long summed = 0;
        for (CallStats calls : stats.calls()) {
            boolean queue = calls.name().equals(QueueWaits.SPAN);
            queued += queue ? calls.nanos() : 0;
            summed += queue ? 0 : calls.nanos();
        }
        double overlap = Math.min(1, (double) Math.max(0, stats.callNanos() - queued) / Math.max(1, summed));
        List<Part> parts = new ArrayList<>();
        for (CallStats calls : stats.calls()) {
            long nanos = calls.name().equals(QueueWaits.SPAN) ? calls.nanos() : (long) (calls.nanos() * overlap);
            parts.add(new InCalls(stats.scaled(nanos), calls, calls.site().toSite()));
        }
        return parts;
    }

    /**
     * Where a request's threads have more time in samples than the request has left, some were waiting for the others. Returns
     * the share of the plain waiting that is not explained so.
     */
    private static double ownWaitingShare(List<SiteTime> sites, long sampledNanos, long leftNanos) {
        long waiting = sites.stream()
                .filter(site -> site.activity() == Activity.WAITING)
                .mapToLong(SiteTime::nanos)
                .sum();
        long excess = sampledNanos - leftNanos;
        return waiting == 0 || excess < leftNanos * MIN_OVERLAP ? 1 : Math.max(0, 1 - (double) excess / waiting);
    }

    private static TimeBreakdown of(
            Workload workload, @Nullable WorkloadStats stats, List<ProfileEntry> entries, Usage usage) {
        List<Part> parts = new ArrayList<>();
        long callNanos = 0;
        if (stats != null) {
            callNanos = stats.scaled(stats.callNanos());
            parts.addAll(callParts(stats));
        }
        // A sample in a short query may have gone to the span around it. The query's own span has measured that time.
        boolean queries = stats != null
                && stats.calls().stream().anyMatch(calls -> calls.name().startsWith("jdbc."));
        List<SiteTime> sites = SiteTime.group(entries.stream()
                .filter(entry -> stats == null || !entry.inCall())
                .filter(entry -> !queries
                        || !OutgoingCalls.isInDatabaseCall(entry.sample().stack()))
                .map(ProfileEntry::sample)
                .toList());
        long sampledNanos = sites.stream().mapToLong(SiteTime::nanos).sum();
        long nanos = stats == null || stats.count() == 0 ? callNanos + sampledNanos : stats.totalNanos();
        if (workload.equals(MAIN_THREAD) && usage.sampledNanos() > 0) {
            // A program has one such thread, and an estimate may come out above the time that there was.
            nanos = Math.max(callNanos, Math.min(nanos, usage.sampledNanos()));
        }
        long leftNanos = Math.max(0, nanos - callNanos);
        if (stats != null) {
            leftNanos -= addAsyncWaits(stats, leftNanos, sites, parts);
        }
        double waitingShare = stats == null || stats.count() == 0 ? 1 : ownWaitingShare(sites, sampledNanos, leftNanos);
        ToDoubleFunction<SiteTime> weight =
                site -> site.nanos() * (site.activity() == Activity.WAITING ? waitingShare : 1);
        double weighed = sites.stream().mapToDouble(weight).sum();
        double scale = weighed >= leftNanos * MIN_COVERAGE ? leftNanos / Math.max(1, weighed) : 1;
        sites.stream()
                .filter(site -> waitingShare > 0 || site.activity() != Activity.WAITING)
                .forEach(site -> parts.add(new Sampled((long) (weight.applyAsDouble(site) * scale), site)));
        long unexplained = nanos - parts.stream().mapToLong(Part::nanos).sum();
        if (unexplained > nanos / 1_000) {
            // Of very short spans, a sample can seldom be placed.
            boolean longSpans = stats != null && unexplained / Math.max(1, stats.count()) > 10_000_000;
            parts.add(new Unexplained(
                    unexplained,
                    longSpans
                            && usage.rounds() > 0
                            && unexplained > CERTAIN_ROUNDS * usage.sampledNanos() / usage.rounds()));
        }
        parts.sort(Comparator.comparingLong(Part::nanos).reversed());
        long samples =
                entries.stream().mapToLong(entry -> entry.sample().count()).sum();
        return new TimeBreakdown(workload, stats, nanos, samples, parts, entries);
    }
}
