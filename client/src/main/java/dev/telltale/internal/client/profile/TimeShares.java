package dev.telltale.internal.client.profile;

import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A workload's time by its kind.
 *
 * @param nanos only the kinds that have any, in the order of {@link TimeKind}
 */
public record TimeShares(Map<TimeKind, Long> nanos) {
    public static final TimeShares NONE = new TimeShares(Map.of());

    /** One or two samples would be stretched over all the time outside calls, and might show a kind that is mere chance. */
    private static final int MIN_SAMPLES = 3;

    /** Whether the parts that come from samples are worth showing. Otherwise their time is unknown. */
    public static boolean hasEnoughSamples(TimeBreakdown breakdown) {
        return breakdown.parts().stream()
                        .mapToLong(part -> part instanceof TimeBreakdown.Sampled sampled
                                ? sampled.time().count()
                                : 0)
                        .sum()
                >= MIN_SAMPLES;
    }

    public static TimeShares of(TimeBreakdown breakdown) {
        boolean enough = hasEnoughSamples(breakdown);
        Map<TimeKind, Long> nanos = new EnumMap<>(TimeKind.class);
        for (TimeBreakdown.Part part : breakdown.parts()) {
            boolean guess = part instanceof TimeBreakdown.Sampled && !enough;
            if (part.nanos() > 0) {
                nanos.merge(guess ? TimeKind.UNKNOWN : TimeKind.of(part), part.nanos(), Long::sum);
            }
        }
        return new TimeShares(Collections.unmodifiableMap(nanos));
    }

    /** From 0 to 1. */
    public double share(TimeKind kind) {
        long total = nanos.values().stream().mapToLong(Long::longValue).sum();
        return (double) nanos.getOrDefault(kind, 0L) / Math.max(1, total);
    }

    /** The kind with the most time. */
    public TimeKind largest() {
        return nanos.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(TimeKind.UNKNOWN);
    }

    /** Such as "61% database, 39% running", the largest first. */
    public String describe() {
        return nanos.keySet().stream()
                .filter(kind -> share(kind) >= 0.005)
                .sorted(Comparator.comparingDouble(this::share).reversed())
                .map(kind -> Math.round(share(kind) * 100) + "% " + kind.id())
                .collect(Collectors.joining(", "));
    }
}
