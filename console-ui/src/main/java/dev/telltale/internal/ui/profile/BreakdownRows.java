package dev.telltale.internal.ui.profile;

import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.ui.spans.flame.ItemDetails;
import dev.telltale.internal.ui.spans.flame.SampleLabels;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where the time of a scope goes, in words.
 *
 * @param summary the scope's figures, on one line
 * @param parts the largest first
 */
record BreakdownRows(String summary, List<Part> parts) {
    private static final int MAX_PARTS = 30;

    /**
     * @param state null for time that was measured, or not sampled
     * @param evidence "measured", or the number of samples
     */
    record Part(
            double share,
            @Nullable Activity state,
            String what,
            @Nullable CodeLocation at,
            String evidence) {}

    /** For a workload by wall time: its calls are measured, and samples divide the rest. */
    static BreakdownRows of(TimeBreakdown breakdown) {
        WorkloadStats stats = breakdown.stats();
        String noun = breakdown.workload().kind() == Workload.Kind.ROUTE ? "request" : "run";
        String measured = stats == null || stats.count() == 0
                ? ""
                : DisplayFormats.duration(stats.medianNanos()) + " at the median" + ItemDetails.SEPARATOR
                        + DisplayFormats.count(stats.count(), noun) + ItemDetails.SEPARATOR;
        return new BreakdownRows(
                measured + DisplayFormats.count(breakdown.samples(), "sample"),
                breakdown.parts().stream()
                        .limit(MAX_PARTS)
                        .map(part -> part(breakdown, part))
                        .toList());
    }

    /** For any samples. */
    static BreakdownRows of(List<StackSample> samples) {
        long nanos = samples.stream().mapToLong(StackSample::weightNanos).sum();
        long count = samples.stream().mapToLong(StackSample::count).sum();
        return new BreakdownRows(
                DisplayFormats.count(count, "sample")
                        + (count == 0
                                ? ""
                                : ItemDetails.SEPARATOR + "\u2248" + DisplayFormats.duration(nanos)
                                        + " of thread time"),
                SiteTime.group(samples).stream()
                        .limit(MAX_PARTS)
                        .map(site -> sampled((double) site.nanos() / (double) Math.max(1, nanos), site))
                        .toList());
    }

    private static Part part(TimeBreakdown breakdown, TimeBreakdown.Part part) {
        if (part instanceof TimeBreakdown.Sampled sampled) {
            return sampled(breakdown.share(part), sampled.time());
        }
        return new Part(
                breakdown.share(part),
                null,
                breakdown.describe(part),
                part.site().isEmpty() ? null : part.site().top(),
                part instanceof TimeBreakdown.InCalls ? "measured" : DisplayFormats.NONE);
    }

    private static Part sampled(double share, SiteTime site) {
        String holder = site.holders().stream()
                .map(SiteTime::at)
                .filter(Objects::nonNull)
                .findFirst()
                .map(at -> ", held at " + place(at, site.at()))
                .orElse("");
        return new Part(
                share, site.activity(), site.describe() + holder, site.at(), SampleLabels.samples(site.count()));
    }

    /** The holder's line, without its file if the waiting line is in the same class. */
    private static String place(CodeLocation holder, @Nullable CodeLocation waiting) {
        if (holder.line() <= 0) {
            return holder.shortMethod();
        }
        return waiting != null && waiting.className().equals(holder.className())
                ? "line " + holder.line()
                : SampleLabels.line(holder);
    }
}
