package dev.telltale.internal.ui.spans.page;

import dev.telltale.internal.client.analysis.Repeat;
import dev.telltale.internal.client.analysis.SqlSummary;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.summary.CallGroup;
import dev.telltale.internal.client.summary.TimePart;
import dev.telltale.internal.client.summary.TraceFailure;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.spans.flame.SampleLabels;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.StateColors;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The tables of a trace's page. */
final class PageTables {
    /** A narrower table leaves out the columns that the details beside it also show. */
    private static final double WIDE_PIXELS = 600;

    final KeyedTable<TimeRow> time = new KeyedTable<>(
            "page-time",
            "Where the time went",
            row -> List.of(row.part.text(), row.part.span().id(), String.valueOf(row.part.at())));
    final KeyedTable<CallGroup> queries = new KeyedTable<>("page-queries", "Queries", PageTables::key);
    final KeyedTable<CallGroup> calls = new KeyedTable<>("page-calls", "Remote calls", PageTables::key);
    final KeyedTable<PageContent.LogRow> logs =
            new KeyedTable<>("page-logs", "Log lines", row -> row.line().event());
    final KeyedTable<TraceFailure> failures = new KeyedTable<>(
            "page-failures",
            "Exceptions",
            failure -> List.of(failure.span().id(), failure.exception().thrown().headline()));

    record TimeRow(TimePart part, double share) {}

    PageTables() {
        setUpTime();
        setUpCalls(queries, "Statement", "It made no query.");
        queries.number(
                "Rows",
                62,
                group -> (double) group.rows(),
                group -> group.rows() < 0 ? DisplayFormats.NONE : DisplayFormats.count(group.rows()));
        addLine(queries, CallGroup::at);
        setUpCalls(calls, "Call", "It made no remote call.");
        addLine(calls, CallGroup::at);
        setUpLogs();
        failures.text("Exception", 300, failure -> failure.exception().thrown().headline());
        failures.node().setPlaceholder(Widgets.label("Nothing failed.", "muted"));
    }

    static Object key(CallGroup group) {
        return group.calls().get(0).id();
    }

    private void setUpTime() {
        time.number(
                "Share",
                64,
                TimeRow::share,
                row -> (row.part.sampled() == null ? "" : "\u2248") + Math.round(100 * row.share) + "%");
        time.number("Time", 76, row -> (double) row.part.nanos(), row -> DisplayFormats.duration(row.part.nanos()));
        time.text("Where it went", 330, row -> row.part.text() + (row.part.overlaps() ? ", in parallel" : ""))
                .graphic(StateColors::dot, (dot, row) -> {
                    SiteTime site = row.part.sampled();
                    if (site == null) {
                        Widgets.restyle(dot, "measured");
                    } else {
                        StateColors.paint(dot, site.activity());
                    }
                });
        addLine(time, row -> row.part.at());
        time.node().setPlaceholder(Widgets.label("There is no time to divide.", "muted"));
    }

    private static void setUpCalls(KeyedTable<CallGroup> table, String heading, String none) {
        table.number("Count", 64, CallGroup::count, group -> DisplayFormats.count(group.count()))
                .styled(group -> group.count() >= Repeat.MIN_CALLS ? "warning" : "");
        table.number(
                "Time", 76, group -> (double) group.totalNanos(), group -> DisplayFormats.duration(group.totalNanos()));
        table.text(heading, 300, group -> group.text() + statuses(group))
                .shortened(group -> SqlSummary.of(group.text()) + statuses(group))
                .styled(group -> group.failures() > 0 ? "danger" : "");
        table.node().setPlaceholder(Widgets.label(none, "muted"));
    }

    private static String statuses(CallGroup group) {
        return group.statuses().isEmpty() ? "" : " \u2192 " + group.statuses();
    }

    private void setUpLogs() {
        logs.number("After", 76, row -> (double) row.afterNanos(), row -> DisplayFormats.duration(row.afterNanos()));
        logs.text("Level", 68, PageContent.LogRow::level)
                .fixed()
                .styled(row -> row.tone().isEmpty() ? "muted" : row.tone());
        logs.text("Message", 340, PageContent.LogRow::message);
        showWhenWide(
                logs,
                logs.text("Logger", 130, PageContent.LogRow::logger)
                        .shortened(row -> row.logger().substring(row.logger().lastIndexOf('.') + 1))
                        .styled(row -> "muted"));
        logs.node().setPlaceholder(Widgets.label("No such log line was seen.", "muted"));
    }

    private static <T> void addLine(KeyedTable<T> table, Function<T, @Nullable CodeLocation> at) {
        showWhenWide(
                table,
                table.text("Line", 150, row -> SampleLabels.line(at.apply(row))).styled(row -> "muted"));
    }

    private static <T> void showWhenWide(KeyedTable<T> table, KeyedTable<T>.Column column) {
        column.setVisible(false);
        table.node()
                .widthProperty()
                .addListener((width, before, after) -> column.setVisible(after.doubleValue() >= WIDE_PIXELS));
    }
}
