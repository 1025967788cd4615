package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Usage;
import java.util.List;

/**
 * What {@link Doctor} found, and what it had to go on.
 *
 * @param findings those that cost the most time first
 * @param breakdowns where the time goes, the workload with the most first
 */
public record Diagnosis(
        List<Finding> findings, List<TimeBreakdown> breakdowns, Evidence evidence, Usage usage, long samples) {
    private static final long ENOUGH_SAMPLES = 30;
    private static final long ENOUGH_TRACES = 10;
    private static final long IDLE_AFTER_NANOS = 2_000_000_000;

    /** Whether an empty list of findings means that the program is healthy. */
    public enum Evidence {
        ENOUGH,
        /** It was sampled for long enough, and its threads did next to nothing. */
        IDLE,
        /** It was watched too briefly, or did too little. */
        TOO_LITTLE
    }

    static Evidence judge(List<TimeBreakdown> breakdowns, Usage usage, long events) {
        long traces = breakdowns.stream().mapToLong(TimeBreakdown::count).sum();
        long workNanos = breakdowns.stream().mapToLong(TimeBreakdown::workNanos).sum();
        long samples = breakdowns.stream()
                .filter(each -> each.workNanos() > 0)
                .mapToLong(TimeBreakdown::samples)
                .sum();
        boolean atWork = workNanos * 20 >= usage.sampledNanos();
        // A test is judged by its one run.
        boolean tests = breakdowns.stream().anyMatch(SlowTests::isTestWork);
        if (tests || traces >= ENOUGH_TRACES || (atWork && samples >= ENOUGH_SAMPLES) || events >= ENOUGH_TRACES) {
            return Evidence.ENOUGH;
        }
        return traces == 0 && !atWork && usage.sampledNanos() >= IDLE_AFTER_NANOS ? Evidence.IDLE : Evidence.TOO_LITTLE;
    }
}
