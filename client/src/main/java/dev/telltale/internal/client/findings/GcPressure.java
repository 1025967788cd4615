package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.profile.Usage;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The garbage collector takes much of the program's time. */
final class GcPressure {
    private static final double MIN_SHARE = 0.05;
    private static final long MIN_NANOS = 150_000_000;
    private static final int MIN_SECONDS_WITH_PAUSES = 2;
    private static final double FULL_HEAP = 0.8;

    private GcPressure() {}

    static Optional<Cause> find(Profile profile) {
        Usage usage = profile.usage();
        long seconds = profile.seconds().stream()
                .filter(second -> second.gcShare() >= MIN_SHARE / 2)
                .count();
        if (usage.gcShare() < MIN_SHARE || usage.gcNanos() < MIN_NANOS || seconds < MIN_SECONDS_WITH_PAUSES) {
            return Optional.empty();
        }
        String message = "The garbage collector paused the program for "
                + FindingText.percent(usage.gcNanos(), usage.sampledNanos()) + " of the time ("
                + Durations.format(usage.gcNanos()) + " of " + Durations.format(usage.sampledNanos()) + ").";
        List<ProfileEntry> allocating = profile.entries().stream()
                .filter(entry -> entry.sample().allocatedBytes() > 0)
                .toList();
        Optional<SiteTime> most = SiteTime.group(
                        allocating.stream().map(ProfileEntry::sample).toList())
                .stream()
                .filter(time -> !time.site().isEmpty())
                .max(Comparator.comparingLong(GcPressure::bytes));
        Workload workload = null;
        if (most.isPresent()) {
            long all = allocating.stream()
                    .mapToLong(entry -> entry.sample().allocatedBytes())
                    .sum();
            // Allocation is counted for each thread, and then divided as that thread's samples are.
            message += " About " + FindingText.percent(bytes(most.get()), all) + " of the allocation is in or under "
                    + SiteText.withCallers(most.get().site()) + ".";
            StackSample heaviest = most.get().samples().get(0);
            workload = allocating.stream()
                    .filter(entry -> entry.sample().equals(heaviest))
                    .map(ProfileEntry::workload)
                    .findFirst()
                    .orElse(null);
        }
        CallStack site = most.map(SiteTime::site).orElse(CallStack.EMPTY);
        long lowest = profile.seconds().stream()
                .skip(Math.max(0, profile.seconds().size() - 5))
                .mapToLong(Usage::heapUsedBytes)
                .min()
                .orElse(0);
        Finding finding = new Finding(
                        FindingRule.GC_PRESSURE,
                        site.isEmpty() ? "heap" : site.top().qualifiedMethod(),
                        message,
                        new Finding.InProfile(workload))
                .placed(workload, site, usage.gcNanos());
        if (usage.heapMaxBytes() > 0 && lowest > usage.heapMaxBytes() * FULL_HEAP) {
            finding = finding.adding(
                            "The heap stays over " + FindingText.percent(lowest, usage.heapMaxBytes()) + " full.")
                    .advising("Keep less alive, or raise -Xmx.");
        }
        return Optional.of(new Cause(finding, List.of(site)));
    }

    private static long bytes(SiteTime time) {
        return time.samples().stream().mapToLong(StackSample::allocatedBytes).sum();
    }
}
