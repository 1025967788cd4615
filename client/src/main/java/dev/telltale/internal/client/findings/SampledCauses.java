package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.profile.CallStats;
import dev.telltale.internal.client.profile.Libraries;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Usage;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.ActivityClassifier;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/** The rules that stack samples decide: running code, locks, pools, sleep, files and the network. */
final class SampledCauses {
    private static final int MIN_SAMPLES = 8;

    /** A part that takes most of the time needs fewer samples to be sure of. */
    private static final int MIN_SAMPLES_OF_MOST = 5;

    private static final double MOST = 0.6;
    private static final double MIN_SHARE = 0.2;
    private static final double MIN_RUNNING_SHARE = 0.3;

    /** Less than this in a request is not worth a developer's time. */
    private static final long MIN_NANOS_IN_A_CALL = 10_000_000;

    /** One slow call may be the warm-up or a single bad moment, unless it is this slow. */
    private static final long MIN_SINGLE_CALL_NANOS = 1_000_000_000;

    /** Outside requests, and in quick ones, it has to keep this much of one thread busy. */
    private static final double MIN_THREAD_SHARE = 0.25;

    private static final double MIN_THREADS_IN_QUICK_CALLS = 0.5;
    private static final long MIN_THREAD_NANOS = 200_000_000;

    /** A whole run would be shorter by its sleeps, however much other work it has. */
    private static final long MIN_SLEEP_OF_A_RUN_NANOS = 500_000_000;

    private static final long SECOND_NANOS = 1_000_000_000;

    private final Usage usage;
    private final List<StackSample> connectionWaits;
    private final boolean ended;
    private final boolean serves;

    /**
     * @param ended whether the program has exited, or this is a recording
     * @param serves whether the program answers requests. Its other threads' sleeps and remote calls are then pacing, or a
     *     test's load
     */
    SampledCauses(Profile profile, boolean ended, boolean serves) {
        this.connectionWaits = profile.entries().stream()
                .map(ProfileEntry::sample)
                .filter(sample ->
                        sample.activity() == Activity.POOL && ActivityClassifier.asksForConnection(sample.stack()))
                .toList();
        this.serves = serves;
        this.usage = profile.usage();
        this.ended = ended;
    }

    List<Cause> find(TimeBreakdown breakdown) {
        List<Cause> causes = new ArrayList<>();
        for (TimeBreakdown.Part part : breakdown.parts()) {
            if (part instanceof TimeBreakdown.Sampled sampled && matters(breakdown, sampled)) {
                judge(breakdown, sampled).ifPresent(causes::add);
            } else if (part instanceof TimeBreakdown.InCalls calls
                    && calls.calls().name().equals(OutgoingCalls.CONNECT)) {
                connectionWait(breakdown, calls).ifPresent(causes::add);
            }
        }
        return causes;
    }

    /** Whether some thread was seen to wait for a pool of connections. Otherwise a slow connect is one that opens them. */
    boolean sawConnectionWaits() {
        return !connectionWaits.isEmpty();
    }

    /** The spans have measured the wait. The samples only have to say who held the connections. */
    private Optional<Cause> connectionWait(TimeBreakdown breakdown, TimeBreakdown.InCalls part) {
        CallStats calls = part.calls();
        long meanNanos = calls.nanos() / Math.max(1, calls.count());
        // A pool's first connections are slow to open, and its median shows that this was all.
        boolean recurs = calls.medianNanos() >= MIN_NANOS_IN_A_CALL / 10
                || (double) part.nanos() >= (double) usage.sampledNanos() * MIN_THREADS_IN_QUICK_CALLS;
        if (connectionWaits.isEmpty()
                || breakdown.share(part) < MIN_SHARE
                || calls.count() < 3
                || meanNanos < MIN_NANOS_IN_A_CALL / 2
                || !recurs) {
            return Optional.empty();
        }
        CallStack site = breakdown.samplesIn(OutgoingCalls.CONNECT).stream()
                .filter(time -> time.activity() == Activity.POOL)
                .map(SiteTime::site)
                .findFirst()
                .orElse(part.site());
        String waits = SiteText.spends(breakdown, part.nanos()) + " waiting for a database connection"
                + (site.isEmpty() ? "" : " in " + SiteText.withCallers(site)) + " (" + Durations.format(meanNanos)
                + " on average, "
                + FindingText.count(calls.count()) + " times).";
        Finding finding = new Finding(
                        FindingRule.POOL_EXHAUSTED,
                        OutgoingCalls.CONNECT,
                        waits,
                        new Finding.InProfile(breakdown.workload()))
                .placed(breakdown.workload(), site, part.nanos());
        return Optional.of(withHolders(finding, SiteTime.holdersOf(connectionWaits), true));
    }

    private boolean matters(TimeBreakdown breakdown, TimeBreakdown.Sampled part) {
        SiteTime time = part.time();
        double share = breakdown.share(part);
        double threads = (double) part.nanos() / Math.max(1, usage.sampledNanos());
        if (time.count() < (share >= MOST ? MIN_SAMPLES_OF_MOST : MIN_SAMPLES)
                || time.site().isEmpty()
                || isMostly(time, SampledCauses::isLoadingCode)) {
            return false;
        }
        WorkloadStats stats = breakdown.stats();
        if (stats == null || stats.count() == 0) {
            if (ended
                    && time.activity() == Activity.SLEEP
                    && part.nanos() >= MIN_SLEEP_OF_A_RUN_NANOS
                    && share >= MIN_SHARE / 2) {
                return true;
            }
            // A thread's own waits would hide its work, so running time counts against the work alone.
            double ofWork = time.activity() == Activity.RUNNING
                    ? (double) part.nanos() / Math.max(1, breakdown.workNanos())
                    : share;
            return ofWork >= minShare(time)
                    && threads >= MIN_THREAD_SHARE
                    && part.nanos() >= MIN_THREAD_NANOS
                    && !wasWarmUp(breakdown, time);
        } else if (share < minShare(time)) {
            return false;
        } else if (stats.count() == 1) {
            return part.nanos() >= MIN_SINGLE_CALL_NANOS
                    || (ended && threads >= MIN_THREAD_SHARE && part.nanos() >= MIN_THREAD_NANOS);
        }
        boolean slowCalls =
                stats.medianNanos() >= MIN_NANOS_IN_A_CALL && part.nanos() / stats.count() >= MIN_NANOS_IN_A_CALL;
        // A busy route has to spend its time somewhere, so a library's share of quick requests says nothing.
        boolean heavy = threads >= MIN_THREADS_IN_QUICK_CALLS
                && time.site().top().isApplication()
                && share >= 2 * MIN_SHARE
                && !wasWarmUp(breakdown, time);
        return slowCalls || heavy;
    }

    private static double minShare(SiteTime time) {
        return time.activity() == Activity.RUNNING ? MIN_RUNNING_SHARE : MIN_SHARE;
    }

    /** It was going on when watching began, and has been over for a while. */
    private boolean wasWarmUp(TimeBreakdown breakdown, SiteTime time) {
        Set<StackSample> own = Collections.newSetFromMap(new IdentityHashMap<>());
        own.addAll(time.samples());
        LongSummaryStatistics seen = breakdown.entries().stream()
                .filter(entry -> own.contains(entry.sample()))
                .flatMapToLong(entry -> LongStream.of(entry.firstNanos(), entry.lastNanos()))
                .summaryStatistics();
        long began = usage.timeNanos() - usage.sampledNanos();
        return !ended
                && seen.getMin() - began < SECOND_NANOS
                && usage.timeNanos() - seen.getMax() > SECOND_NANOS + usage.sampledNanos() / 10
                && seen.getMax() - seen.getMin() < 10 * SECOND_NANOS;
    }

    private Optional<Cause> judge(TimeBreakdown breakdown, TimeBreakdown.Sampled part) {
        SiteTime time = part.time();
        boolean inSpan = breakdown.workload().kind() != Workload.Kind.THREAD;
        // A job that has never ended may be a loop, as a thread's work is.
        boolean inCall = breakdown.workload().kind() == Workload.Kind.ROUTE || breakdown.count() > 0;
        return switch (time.activity()) {
            case RUNNING -> Optional.of(hotSpot(breakdown, part));
            case LOCK -> Optional.of(blocked(FindingRule.LOCK_CONTENTION, "a lock", breakdown, part));
            case POOL ->
                inSpan || isWaitForPermit(breakdown, time)
                        ? Optional.of(blocked(FindingRule.POOL_EXHAUSTED, "a pool", breakdown, part))
                        : Optional.empty();
            case SLEEP ->
                inCall || (!serves && !DeliberateWaits.isDeliberate(breakdown.workload(), time.site()))
                        ? Optional.of(plain(FindingRule.SLEEP, "sleeping", breakdown, part))
                        : Optional.empty();
            case FILE -> Optional.of(plain(FindingRule.FILE_IO, "in file I/O", breakdown, part));
            case NETWORK ->
                inCall || (!serves && isWaitForAnswers(breakdown, time))
                        ? Optional.of(plain(FindingRule.SLOW_CALL, "waiting for the network", breakdown, part))
                        : Optional.empty();
            case WAITING, GC, IDLE -> Optional.empty();
        };
    }

    /** Outside a span, a semaphore may be a signal that there is work. It is a pool if other threads get past it meanwhile. */
    private static boolean isWaitForPermit(TimeBreakdown breakdown, SiteTime time) {
        if (ActivityClassifier.asksForConnection(time.samples().get(0).stack())) {
            return true;
        }
        long pastNanos = othersInMethod(breakdown, time).stream()
                .mapToLong(SiteTime::nanos)
                .sum();
        long threads = breakdown.entries().stream()
                .map(entry -> entry.sample().threadId())
                .distinct()
                .count();
        return threads > 1
                && pastNanos * 50 > time.nanos()
                && !DeliberateWaits.hasPurpose(breakdown.workload(), time.site());
    }

    /** Outside a request, a read may be a server's wait for its client. One that keeps returning, deep in the work, is not. */
    private static boolean isWaitForAnswers(TimeBreakdown breakdown, SiteTime time) {
        return time.site().applicationFrames().size() > 1
                && !time.site()
                        .anyMatch(frame -> frame.isApplication()
                                && frame.method().matches("(?i).*(serve|accept|session|connection|receive|client).*"))
                && isMostly(time, sample -> sample.stillNanos() < 2 * SECOND_NANOS)
                && !DeliberateWaits.isDeliberate(breakdown.workload(), time.site());
    }

    private static Cause hotSpot(TimeBreakdown breakdown, TimeBreakdown.Sampled part) {
        SiteTime time = part.time();
        CodeLocation at = time.site().top();
        CodeLocation under = time.under();
        String where = at.isApplication()
                ? "in or under " + SiteText.withCallers(time.site())
                : "in " + Libraries.of(at) + ", much of it in or under " + at.shortText();
        Finding finding = finding(
                FindingRule.CPU_HOT_SPOT,
                SiteText.spends(breakdown, part.nanos()) + " running " + where + " ("
                        + SiteText.evidence(breakdown, part) + ")."
                        + (under == null || !at.isApplication()
                                ? ""
                                : " Most of that is in its calls of " + under.shortMethod() + "."),
                breakdown,
                part);
        return new Cause(finding.advising(HotSpotAdvice.of(time)), List.of());
    }

    private static Cause blocked(FindingRule rule, String what, TimeBreakdown breakdown, TimeBreakdown.Sampled part) {
        SiteTime time = part.time();
        boolean connection = rule == FindingRule.POOL_EXHAUSTED
                && ActivityClassifier.asksForConnection(time.samples().get(0).stack());
        List<SiteTime> holders = time.holders().isEmpty() ? othersInMethod(breakdown, time) : time.holders();
        Finding finding = finding(
                rule,
                SiteText.spends(breakdown, part.nanos()) + " waiting for "
                        + (connection ? "a database connection" : what) + " in " + SiteText.withCallers(time.site())
                        + " (" + SiteText.evidence(breakdown, part) + ").",
                breakdown,
                part);
        if (connection) {
            finding = new Finding(rule, OutgoingCalls.CONNECT, finding.message(), finding.lead())
                    .placed(breakdown.workload(), part.site(), part.nanos());
        } else if (rule == FindingRule.POOL_EXHAUSTED) {
            finding = finding.advising("Give back what is borrowed sooner, or make the pool larger.");
        }
        return withHolders(finding, holders, connection);
    }

    private static Cause withHolders(Finding waits, List<SiteTime> holders, boolean connection) {
        if (holders.isEmpty()) {
            return new Cause(waits);
        }
        SiteTime holder = holders.get(0);
        Finding finding = waits.adding((connection ? "The pool's connections are held by " : "It is held by ")
                + SiteText.withCallers(holder.site()) + ", which is " + doing(holder) + " meanwhile.");
        if (connection && isInQuery(holder)) {
            finding = finding.advising("Make the holder's queries quicker, or give the pool more connections.");
        }
        return new Cause(finding, holders.stream().limit(2).map(SiteTime::site).toList());
    }

    private static String doing(SiteTime holder) {
        return isInQuery(holder) ? "in a database call" : holder.activity().phrase();
    }

    private static boolean isInQuery(SiteTime holder) {
        return isMostly(holder, sample -> OutgoingCalls.isInDatabaseCall(sample.stack()));
    }

    /** Where the JVM names no holder, as for a semaphore or a virtual thread: the threads that got past the wait. */
    private static List<SiteTime> othersInMethod(TimeBreakdown breakdown, SiteTime waits) {
        for (CodeLocation waitingIn :
                waits.site().applicationFrames().stream().limit(2).toList()) {
            List<SiteTime> past = SiteTime.group(breakdown.entries().stream()
                    .map(ProfileEntry::sample)
                    .filter(sample -> sample.activity() != waits.activity() && sample.activity() != Activity.GC)
                    .filter(sample -> sample.stack()
                            .anyMatch(frame -> frame.sameMethod(waitingIn) && frame.line() >= waitingIn.line()))
                    .toList());
            if (!past.isEmpty()) {
                return past;
            }
        }
        return List.of();
    }

    private static Cause plain(FindingRule rule, String doing, TimeBreakdown breakdown, TimeBreakdown.Sampled part) {
        CodeLocation under = part.time().under();
        return new Cause(
                finding(
                        rule,
                        SiteText.spends(breakdown, part.nanos()) + " " + doing
                                + (under == null || rule == FindingRule.SLEEP ? "" : " (" + under.shortMethod() + ")")
                                + " at " + SiteText.withCallers(part.site()) + " (" + SiteText.evidence(breakdown, part)
                                + ").",
                        breakdown,
                        part),
                List.of());
    }

    private static Finding finding(
            FindingRule rule, String message, TimeBreakdown breakdown, TimeBreakdown.Sampled part) {
        CodeLocation at = part.site().top();
        String subject =
                at.isApplication() || rule != FindingRule.CPU_HOT_SPOT ? at.qualifiedMethod() : Libraries.of(at);
        return new Finding(rule, subject, message, new Finding.InProfile(breakdown.workload()))
                .placed(breakdown.workload(), part.site(), part.nanos());
    }

    static boolean isLoadingCode(StackSample sample) {
        return sample.stack()
                .anyMatch(frame -> frame.method().equals("<clinit>")
                        || frame.method().equals("loadClass")
                        || frame.className().equals("java.lang.invoke.MethodHandleNatives"));
    }

    static boolean isMostly(SiteTime time, Predicate<StackSample> test) {
        return time.samples().stream()
                                .filter(test)
                                .mapToLong(StackSample::weightNanos)
                                .sum()
                        * 2
                > time.nanos();
    }
}
