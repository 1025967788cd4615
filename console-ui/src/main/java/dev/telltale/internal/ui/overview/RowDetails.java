package dev.telltale.internal.ui.overview;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.SqlSummary;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.CallStats;
import dev.telltale.internal.client.profile.RouteRow;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.profile.StatementRow;
import dev.telltale.internal.client.profile.StatementStats;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.TimeKind;
import dev.telltale.internal.client.profile.TimeShares;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.stats.BoundedGroups;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.spans.flame.ItemDetails;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the first screen says about its selected row.
 *
 * @param workload null for a statement
 * @param statement empty for a workload
 * @param caption of the links
 * @param histogram empty where nothing was timed
 */
record RowDetails(
        @Nullable Workload workload,
        String title,
        String statement,
        String summary,
        StatsRow figures,
        String caption,
        List<Link> links,
        List<RowHistory.Bucket> histogram) {
    static final int MAX_LINKS = 12;
    private static final int MAX_PARTS = 5;
    private static final double MIN_PART_SHARE = 0.02;
    private static final int MAX_STATEMENT_CHARS = 2_000;
    private static final String OVERFLOW = "There are more than " + BoundedGroups.MAX_GROUPS
            + " of them, so those with the least time share this row.";

    /**
     * A share of the time, and where to see more of it.
     *
     * @param more its second line, which may be empty
     */
    record Link(
            TimeKind kind,
            double share,
            String text,
            String more,
            @Nullable NavigationTarget place) {}

    static RowDetails of(RouteRow row, ShortNames names, ModelReader reader) {
        Workload workload = row.workload();
        TimeBreakdown breakdown = row.breakdown();
        List<Link> links = new ArrayList<>();
        for (TimeBreakdown.Part part : breakdown.parts()) {
            boolean known = TimeKind.of(part) != TimeKind.UNKNOWN
                    && (part instanceof TimeBreakdown.InCalls || TimeShares.hasEnoughSamples(breakdown));
            if (known && links.size() < MAX_PARTS && breakdown.share(part) >= MIN_PART_SHARE) {
                links.add(link(breakdown, part));
            }
        }
        double unknown = row.time().share(TimeKind.UNKNOWN);
        if (unknown >= MIN_PART_SHARE) {
            String why = breakdown.parts().stream()
                            .anyMatch(part -> part instanceof TimeBreakdown.Unexplained rest && rest.elsewhere())
                    ? "Perhaps in a queue"
                    : breakdown.samples() == 0 ? "No samples" : "Too few samples so far";
            links.add(new Link(TimeKind.UNKNOWN, unknown, "unknown", why, null));
            links.sort(Comparator.comparingDouble(Link::share).reversed());
        }
        String summary = workload.kind() == Workload.Kind.THREAD
                ? "Outside any span" + ItemDetails.SEPARATOR + DisplayFormats.count(breakdown.samples(), "sample")
                : summary(
                        DisplayFormats.count(row.figures().count(), workload.isRequest() ? "request" : "run"),
                        row.figures());
        return new RowDetails(
                workload,
                names.of(workload.name()),
                "",
                workload.equals(Workload.OTHER) ? summary + ". " + OVERFLOW : summary,
                row.figures(),
                "Where the time goes",
                links,
                reader.detail(workload).map(RowHistory::histogram).orElse(List.of()));
    }

    static RowDetails of(StatementRow row, ShortNames names, ModelReader reader) {
        StatementStats stats = row.stats();
        long nanos =
                row.callers().stream().mapToLong(StatementRow.Caller::nanos).sum();
        List<Link> links = row.callers().stream()
                .limit(MAX_LINKS)
                .map(caller -> link(caller, (double) caller.nanos() / Math.max(1, nanos), names))
                .toList();
        String summary = summary(
                (stats.estimated() ? "About " : "")
                        + DisplayFormats.count(row.figures().count(), "run"),
                row.figures());
        boolean overflow = stats.key() == StatementStats.OTHER;
        return new RowDetails(
                null,
                overflow ? "Other statements" : "Statement",
                overflow ? "" : stats.text().substring(0, Math.min(stats.text().length(), MAX_STATEMENT_CHARS)),
                overflow ? summary + ". " + OVERFLOW : summary,
                row.figures(),
                "Who runs it",
                links,
                reader.statementDetail(stats.key()).map(RowHistory::histogram).orElse(List.of()));
    }

    private static String summary(String count, StatsRow figures) {
        return figures.count() == 0
                ? "None has ended yet"
                : count + ItemDetails.SEPARATOR + DisplayFormats.duration(figures.totalNanos()) + " in all"
                        + ItemDetails.SEPARATOR + "max " + DisplayFormats.duration(figures.maxNanos());
    }

    private static Link link(TimeBreakdown breakdown, TimeBreakdown.Part part) {
        CodeLocation at = part.site().isEmpty() ? null : part.site().top();
        String text = breakdown.describe(part);
        NavigationTarget place = new NavigationTarget.Samples(breakdown.workload(), at);
        List<SiteTime> holders = List.of();
        if (part instanceof TimeBreakdown.InCalls in) {
            text = text.replace(in.calls().text(), SqlSummary.of(in.calls().text()));
            place = Objects.requireNonNullElse(example(in.calls()), place);
            holders = in.calls().name().equals(OutgoingCalls.CONNECT)
                    ? breakdown.samplesIn(OutgoingCalls.CONNECT).stream()
                            .flatMap(time -> time.holders().stream())
                            .toList()
                    : holders;
        } else if (part instanceof TimeBreakdown.Sampled sampled) {
            holders = sampled.time().holders();
        }
        String held = holders.stream()
                .map(holder -> line(holder.at()))
                .filter(line -> !line.isEmpty())
                .findFirst()
                .map(line -> "held at " + line)
                .orElse("");
        return new Link(TimeKind.of(part), breakdown.share(part), text, joined(Stream.of(line(at), held)), place);
    }

    private static Link link(StatementRow.Caller caller, double share, ShortNames names) {
        Workload workload = caller.workload();
        String times = caller.perRequest() == 0
                ? ""
                : DisplayFormats.compact(caller.perRequest()) + (workload.isRequest() ? " per request" : " per run");
        return new Link(
                TimeKind.DATABASE,
                share,
                names.of(workload.label()),
                joined(Stream.concat(
                        Stream.of(times), caller.calls().lines().stream().map(RowDetails::line))),
                Objects.requireNonNullElse(example(caller.calls()), new NavigationTarget.Routes(workload)));
    }

    private static @Nullable NavigationTarget example(CallStats calls) {
        CallStats.Example example = calls.example();
        return example == null
                ? null
                : new NavigationTarget.Span(example.trace(), example.span().id());
    }

    private static String line(@Nullable CodeLocation at) {
        return at == null ? "" : at.line() > 0 && !at.file().isEmpty() ? at.file() + ":" + at.line() : at.shortMethod();
    }

    private static String joined(Stream<String> parts) {
        return parts.filter(part -> !part.isEmpty()).collect(Collectors.joining(ItemDetails.SEPARATOR));
    }
}
