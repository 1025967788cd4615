package dev.telltale.internal.client.export;

import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The samples that one group of threads had outside any span.
 *
 * @param firstNanos the time since 1970 of the first, as {@code lastNanos} is of the last
 */
record ThreadGroupSamples(String name, List<StackSample> samples, long firstNanos, long lastNanos) {
    /** The heaviest first. */
    static List<ThreadGroupSamples> of(List<ProfileEntry> entries) {
        return entries.stream()
                .filter(entry -> entry.spans().isEmpty() && entry.workload().kind() == Workload.Kind.THREAD)
                .collect(Collectors.groupingBy(entry -> entry.workload().name()))
                .entrySet()
                .stream()
                .map(group -> new ThreadGroupSamples(
                        "[thread] " + group.getKey(),
                        group.getValue().stream().map(ProfileEntry::sample).toList(),
                        group.getValue().stream()
                                .mapToLong(ProfileEntry::firstNanos)
                                .min()
                                .orElse(0),
                        group.getValue().stream()
                                .mapToLong(ProfileEntry::lastNanos)
                                .max()
                                .orElse(0)))
                .sorted(Comparator.comparingLong(ThreadGroupSamples::nanos)
                        .reversed()
                        .thenComparing(ThreadGroupSamples::name))
                .toList();
    }

    long nanos() {
        return SampledFrame.weightOf(samples);
    }

    long count() {
        return samples.stream().mapToLong(StackSample::count).sum();
    }
}
