package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.Optional;
import java.util.stream.Collectors;

/** Routes that are always slow, where no other finding says why. */
final class SlowRoutes {
    private static final long MIN_MEDIAN_NANOS = 200_000_000;
    private static final int MIN_REQUESTS = 3;
    private static final int PARTS_NAMED = 3;

    private SlowRoutes() {}

    /** The words for samples end with their method, which only needs its line. */
    static String place(TimeBreakdown breakdown, TimeBreakdown.Part part) {
        if (part.site().isEmpty()) {
            return "";
        }
        CodeLocation at = part.site().top();
        return breakdown.describe(part).endsWith(at.shortMethod())
                ? at.shortText().substring(at.shortMethod().length())
                : " at " + at.shortText();
    }

    /** Such as "80% sleeping in Cart.total(Cart.java:42); 15% ...". */
    static String largestParts(TimeBreakdown breakdown) {
        return breakdown.parts().stream()
                .limit(PARTS_NAMED)
                .filter(part -> breakdown.share(part) >= 0.05)
                .map(part -> FindingText.percent(part.nanos(), breakdown.nanos()) + " "
                        + FindingText.shortened(breakdown.describe(part))
                        + place(breakdown, part))
                .collect(Collectors.joining("; "));
    }

    static Optional<Finding> find(TimeBreakdown breakdown, long explainedNanos) {
        WorkloadStats stats = breakdown.stats();
        if (breakdown.workload().kind() != Workload.Kind.ROUTE
                || stats == null
                || stats.isTestWork()
                || stats.count() < MIN_REQUESTS
                || stats.medianNanos() < MIN_MEDIAN_NANOS
                || explainedNanos * 3 >= breakdown.nanos()) {
            return Optional.empty();
        }
        String parts = largestParts(breakdown);
        Trace example = stats.example();
        CallStack site = breakdown.parts().isEmpty()
                ? CallStack.EMPTY
                : breakdown.parts().get(0).site();
        return Optional.of(new Finding(
                        FindingRule.SLOW_ROUTE,
                        breakdown.workload().name(),
                        "It takes " + Durations.format(stats.medianNanos()) + " at the median of "
                                + FindingText.count(stats.count()) + " " + stats.noun() + "s"
                                + (parts.isEmpty() ? "." : ": " + parts + "."),
                        example == null
                                ? new Finding.InProfile(breakdown.workload())
                                : new Finding.InTrace(example, example.root()))
                .placed(breakdown.workload(), site, breakdown.nanos() - explainedNanos));
    }
}
