package dev.telltale.internal.ui.spans.page;

import dev.telltale.internal.client.analysis.SpanLabels;
import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.summary.CallGroup;
import dev.telltale.internal.client.summary.ExceptionChain;
import dev.telltale.internal.client.summary.LogLine;
import dev.telltale.internal.client.summary.SqlLayout;
import dev.telltale.internal.client.summary.StackRow;
import dev.telltale.internal.client.summary.TimePart;
import dev.telltale.internal.client.summary.TraceFailure;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.spans.flame.ItemDetails;
import dev.telltale.internal.ui.spans.flame.SampleLabels;
import dev.telltale.internal.ui.widget.DetailContent;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Describes one row of the page. Laying SQL out takes time, so call it off the UI thread. */
final class PageDetails {
    private static final int MAX_OTHER_LINES = 5;

    private PageDetails() {}

    static DetailContent of(TimePart part, PageContent page) {
        SiteTime site = part.sampled();
        CallGroup calls = part.calls();
        if (calls != null) {
            DetailContent content = of(calls, page);
            return part.overlaps()
                    ? content.note("They ran beside other work, so their share of the time is "
                            + DisplayFormats.duration(part.nanos()) + ".")
                    : content;
        }
        DetailContent content = new DetailContent().from(page.programs());
        if (site == null) {
            return content.paragraph("Time of " + SpanLabels.of(part.span(), page.trace.shortNames())
                            + " in which no other span was open below it.")
                    .note("No stack sample shows what it did. Profile adds up the samples of many requests.");
        }
        CodeLocation under = site.under();
        content.source(site.at())
                .note("Estimated from " + SampleLabels.samples(site.count()) + "."
                        + (under == null ? "" : " It calls " + under.shortMethod() + "."));
        site.holders().stream()
                .findFirst()
                .ifPresent(holder -> content.paragraph("The holder was " + holder.describe() + ".")
                        .source(holder.at()));
        return content;
    }

    static DetailContent of(CallGroup group, PageContent page) {
        SpanNode slowest = group.slowest();
        String statement = group.statement();
        String figures = group.count() == 1
                ? DisplayFormats.duration(group.totalNanos())
                : DisplayFormats.duration(group.totalNanos() / group.count()) + " each, the slowest "
                        + DisplayFormats.duration(slowest.durationNanos());
        DetailContent content = new DetailContent()
                .from(List.of(slowest.source()))
                .preformatted(statement.isEmpty() ? List.of(address(group)) : SqlLayout.lines(statement))
                .source(group.at())
                .note(figures + (group.failures() > 0 ? ", " + DisplayFormats.count(group.failures()) + " failed" : "")
                        + "." + (group.at() == null ? " The calling line was not captured in this trace." : ""));
        List<StackRow> others = group.lines().stream()
                .skip(1)
                .limit(MAX_OTHER_LINES)
                .<StackRow>map(StackRow.Frame::new)
                .toList();
        return others.isEmpty() ? content : content.section("Also called from").stack(others, null);
    }

    static DetailContent of(PageContent.LogRow row, PageContent page) {
        LogLine line = row.line();
        DetailContent content = new DetailContent()
                .from(List.of(line.span().source()))
                .preformatted(row.message().lines().toList())
                .note(String.join(
                        ItemDetails.SEPARATOR,
                        DisplayFormats.time(line.event().timeNanos()),
                        row.logger(),
                        line.event().thread(),
                        "in " + SpanLabels.of(line.span(), page.trace.shortNames())));
        if (line.hasException()) {
            ExceptionChain exception = ExceptionChain.of(line.event().metadata(), Set.of());
            content.exception(exception, exception.at(Set.of()), false);
        }
        return content;
    }

    static DetailContent of(TraceFailure failure, PageContent page, boolean allFrames) {
        String span = SpanLabels.of(failure.span(), page.trace.shortNames());
        String outcome = switch (failure.outcome()) {
            case ENDED ->
                failure.span().depth() == 0
                        ? "It ended " + span + "."
                        : "It began in " + span + ", and ended the whole trace.";
            case INNER -> "It ended only " + span + ".";
            case LOGGED -> "It was logged in " + span + ".";
        };
        return new DetailContent()
                .from(List.of(failure.span().source()))
                .exception(failure.exception(), failure.at(), allFrames)
                .note(outcome
                        + (failure.count() > 1
                                ? " It happened " + DisplayFormats.count(failure.count(), "time") + "."
                                : ""));
    }

    /** That of the slowest call, with the ids that the group's text leaves out. */
    private static String address(CallGroup group) {
        FieldValues fields = group.slowest().fields();
        return fields.get("url") instanceof String url
                ? (Objects.toString(fields.get("method"), "") + " " + url).strip()
                : group.text();
    }
}
