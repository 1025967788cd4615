package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.StreamSpans;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Threads that have stopped making progress: deadlocks, and requests that stay at one place. */
final class StuckThreads {
    /** A thread's last sample says what it does now only if it is this recent. */
    private static final long FRESH_NANOS = 2_000_000_000;

    private static final long MIN_STUCK_NANOS = 3_000_000_000L;
    private static final int TIMES_SLOWEST = 3;
    private static final int MAX_NAMED_THREADS = 4;

    private StuckThreads() {}

    static Optional<Cause> deadlock(Profile profile) {
        List<Profile.ThreadStatus> threads = fresh(profile)
                .filter(thread -> thread.sample().blocker() != null
                        && thread.sample().blocker().deadlock())
                .sorted(Comparator.comparing(thread -> thread.sample().thread()))
                .toList();
        if (threads.isEmpty()) {
            return Optional.empty();
        }
        // The JVM also reports the threads that only wait behind the deadlock. Those in it hold what another waits for.
        Set<String> holders =
                threads.stream().map(thread -> holder(thread.sample())).collect(Collectors.toSet());
        List<StackSample> inCycle = threads.stream()
                .map(Profile.ThreadStatus::sample)
                .sorted(Comparator.comparing(sample -> !holders.contains(sample.thread())))
                .toList();
        String message = inCycle.stream()
                .limit(MAX_NAMED_THREADS)
                .map(sample -> "The thread " + FindingText.shortened(sample.thread()) + " waits at "
                        + SiteText.withCallers(sample.stack().toSite()) + " for a lock"
                        + (holder(sample).isEmpty() ? "" : " that " + FindingText.shortened(holder(sample)) + " holds")
                        + ".")
                .collect(Collectors.joining(" "));
        CallStack site = inCycle.get(0).stack().toSite();
        Finding finding = new Finding(
                        FindingRule.DEADLOCK, site.top().qualifiedMethod(), message, new Finding.InThreads())
                .placed(
                        null,
                        site,
                        threads.stream()
                                .mapToLong(thread -> thread.timeNanos() - thread.sinceNanos())
                                .sum());
        return Optional.of(new Cause(
                finding, inCycle.stream().map(sample -> sample.stack().toSite()).toList()));
    }

    /** A request that began before the console came has no span, and is known by its stack. */
    static List<Cause> requests(Profile profile, List<Trace> running) {
        Map<CodeLocation, List<Finding>> bySite = new LinkedHashMap<>();
        fresh(profile)
                .filter(thread -> thread.timeNanos() - thread.sinceNanos() >= MIN_STUCK_NANOS
                        && !thread.sample().stack().isEmpty())
                // The rules for locks and pools say more, and running code is a hot spot.
                .filter(thread -> !Set.of(Activity.RUNNING, Activity.LOCK, Activity.POOL)
                        .contains(thread.sample().activity()))
                .sorted(Comparator.comparingLong(Profile.ThreadStatus::sinceNanos))
                .flatMap(thread -> stuck(thread, profile, running).stream())
                .forEach(finding -> bySite.computeIfAbsent(finding.site().top(), key -> new ArrayList<>())
                        .add(finding));
        List<Cause> causes = new ArrayList<>();
        for (List<Finding> same : bySite.values()) {
            Finding first = same.get(0);
            Finding all = first.placed(
                    first.workload(),
                    first.site(),
                    same.stream().mapToLong(Finding::costNanos).sum());
            causes.add(new Cause(
                    same.size() > 1 ? all.adding(same.size() + " threads are stuck there.") : all,
                    List.of(first.site())));
        }
        return causes;
    }

    private static Optional<Finding> stuck(Profile.ThreadStatus thread, Profile profile, List<Trace> running) {
        StackSample sample = thread.sample();
        long nanos = thread.timeNanos() - thread.sinceNanos();
        Workload workload = Workload.ofThread(sample.thread());
        Finding.Lead lead = new Finding.InThreads();
        if (sample.span() == 0 && !sample.stack().anyMatch(ServedRequests::isServingFrame)) {
            return Optional.empty();
        } else if (sample.span() != 0) {
            Optional<Finding.InTrace> found = running.stream()
                    .flatMap(trace -> trace.find(sample.span()).map(span -> new Finding.InTrace(trace, span)).stream())
                    .findFirst();
            if (found.isEmpty() || StreamSpans.isExpectedToStayOpen(found.get().span())) {
                return Optional.empty();
            }
            Workload route = Workload.of(found.get().trace().root());
            long slowest = profile.workloads().stream()
                    .filter(stats -> stats.workload().equals(route))
                    .mapToLong(WorkloadStats::medianNanos)
                    .max()
                    .orElse(0);
            if (route.kind() != Workload.Kind.ROUTE || nanos < slowest * TIMES_SLOWEST) {
                return Optional.empty();
            }
            workload = route;
            lead = found.get();
        }
        CallStack site = sample.stack().toSite();
        String message = (sample.span() == 0 ? "A request" : workload.name()) + " has been "
                + sample.activity().phrase() + " for at least " + Durations.format(nanos) + " on the thread "
                + FindingText.shortened(sample.thread()) + ", at " + SiteText.withCallers(site) + ".";
        return Optional.of(new Finding(FindingRule.STUCK_REQUEST, site.top().qualifiedMethod(), message, lead)
                .placed(workload, site, nanos));
    }

    private static String holder(StackSample sample) {
        return sample.blocker() == null ? "" : sample.blocker().holder();
    }

    /** With many threads each is sampled less often, so the window grows with their number. */
    private static Stream<Profile.ThreadStatus> fresh(Profile profile) {
        long window = FRESH_NANOS
                + profile.usage().sampledNanos()
                        / Math.max(1, profile.usage().rounds())
                        * profile.threads().size()
                        / 4;
        return profile.threads().stream().filter(thread -> profile.usage().timeNanos() - thread.timeNanos() <= window);
    }
}
