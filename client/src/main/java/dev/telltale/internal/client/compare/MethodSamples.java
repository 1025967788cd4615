package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The samples of one workload in one run, by the innermost method of the application.
 *
 * @param count how many requests or jobs ended; 0 for a group of threads
 * @param all every sample of the workload, also those with no method of the application
 */
record MethodSamples(long count, Sum all, Map<String, Sum> byMethod) {
    /** @param at the line of the heaviest stack, whose weight is {@code atNanos} */
    record Sum(long samples, long nanos, CodeLocation at, long atNanos) {
        static final Sum NONE = new Sum(0, 0, CodeLocation.CUT, -1);

        Sum plus(Sum other) {
            Sum heavier = other.atNanos > atNanos ? other : this;
            return new Sum(samples + other.samples, nanos + other.nanos, heavier.at, heavier.atNanos);
        }
    }

    static Map<Workload, MethodSamples> of(Profile profile) {
        Map<Workload, Long> counts = new HashMap<>();
        profile.workloads().forEach(stats -> counts.put(stats.workload(), stats.count()));
        Map<Workload, List<ProfileEntry>> entries =
                profile.entries().stream().collect(Collectors.groupingBy(ProfileEntry::workload));
        return Stream.concat(counts.keySet().stream(), entries.keySet().stream())
                .distinct()
                .collect(Collectors.toUnmodifiableMap(
                        workload -> workload,
                        workload -> of(counts.getOrDefault(workload, 0L), entries.getOrDefault(workload, List.of()))));
    }

    Sum of(String method) {
        return byMethod.getOrDefault(method, Sum.NONE);
    }

    private static MethodSamples of(long count, List<ProfileEntry> entries) {
        Sum all = Sum.NONE;
        Map<String, Sum> byMethod = new HashMap<>();
        for (ProfileEntry entry : entries) {
            StackSample sample = entry.sample();
            // The method that a GC pause stopped did not cause the pause.
            if (sample.activity() != Activity.GC) {
                CallStack site = sample.stack().toApplication();
                Sum sum = new Sum(sample.count(), sample.weightNanos(), site.top(), sample.weightNanos());
                all = all.plus(sum);
                if (!site.isEmpty()) {
                    byMethod.merge(site.top().qualifiedMethod(), sum, Sum::plus);
                }
            }
        }
        return new MethodSamples(count, all, Map.copyOf(byMethod));
    }
}
