package dev.telltale.internal.ui.overview;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.analysis.SqlSummary;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.RouteRow;
import dev.telltale.internal.client.profile.StatementRow;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.ui.view.ProgramStatus;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.TimeBar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The columns of the first screen's two tables. */
final class OverviewTables {
    private static final double BAR_WIDTH = 128;

    /** Many routes get a request only every few seconds, so a shorter time would make their rates jump. */
    private static final int RATE_SECONDS = 10;

    final KeyedTable<RouteRow> routes =
            new KeyedTable<>("overview-routes", "Routes, jobs and threads", RouteRow::workload);
    final KeyedTable<StatementRow> statements = new KeyedTable<>(
            "overview-statements", "SQL statements", row -> row.stats().key());

    private final List<KeyedTable<RouteRow>.Column> requestColumns = new ArrayList<>();
    private final KeyedTable<RouteRow>.Column name;
    private final KeyedTable<RouteRow>.Column queries;
    private final KeyedTable<RouteRow>.Column mostly;
    private final KeyedTable<RouteRow>.Column threadTime;
    private ShortNames names = ShortNames.among(List.of());
    private Set<Workload> withFindings = Set.of();

    /** 0 while a program runs. After that, the last seconds say little, so rates are averages over this time. */
    private long endedAfterNanos;

    OverviewTables() {
        name = routes.text("Route or job", 230, row -> row.workload().name())
                .shortened(row -> names.of(row.workload().name()))
                .graphic(FontIcon::new, this::paintIcon);
        requestColumns.addAll(addFigures(routes, RouteRow::figures, row -> ""));
        queries = routes.number("Queries", 78, RouteRow::queriesPerRequest, row -> perRequest(row.queriesPerRequest()));
        mostly = routes.text("Mostly", 300, OverviewTables::largestPart).styled(row -> "muted");
        threadTime = routes.number(
                "Time",
                84,
                row -> row.breakdown().nanos(),
                row -> DisplayFormats.duration(row.breakdown().nanos()));
        routes.number(
                        "Where the time goes",
                        BAR_WIDTH + 28,
                        row -> row.breakdown().nanos(),
                        row -> row.time().describe())
                .shortened(row -> "")
                .graphic(() -> new TimeBar(BAR_WIDTH), (bar, row) -> bar.show(row.time()));

        statements
                .text("Statement", 230, row -> row.stats().text())
                .shortened(row -> SqlSummary.of(row.stats().text()));
        addFigures(statements, StatementRow::figures, row -> row.stats().estimated() ? "\u2248" : "");
        statements.number("Per request", 100, StatementRow::mostPerRequest, row -> perRequest(row.mostPerRequest()));
    }

    void show(OverviewSnapshot snapshot, ProgramStatus status) {
        names = snapshot.names();
        withFindings = status.findings().stream()
                .map(Finding::workload)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        endedAfterNanos = status.anyRunning()
                ? 0
                : status.totals().nowNanos() - status.totals().sinceNanos();
        if (!snapshot.routes().isEmpty()) {
            boolean onlyThreads =
                    snapshot.routes().stream().allMatch(row -> row.workload().kind() == Workload.Kind.THREAD);
            name.setTitle(onlyThreads ? "Thread" : "Route or job");
            requestColumns.forEach(column -> column.setVisible(!onlyThreads));
            queries.setVisible(!onlyThreads && !snapshot.statements().isEmpty());
            mostly.setVisible(onlyThreads);
            threadTime.setVisible(onlyThreads);
        }
        routes.update(snapshot.routes());
        statements.update(snapshot.statements());
    }

    private <T> List<KeyedTable<T>.Column> addFigures(
            KeyedTable<T> table, Function<T, StatsRow> figures, Function<T, String> estimateMark) {
        return List.of(
                table.number(
                        "Rate",
                        76,
                        row -> rate(figures.apply(row)),
                        row -> figures.apply(row).count() == 0
                                ? DisplayFormats.NONE
                                : estimateMark.apply(row) + DisplayFormats.compact(rate(figures.apply(row))) + "/s"),
                table.number(
                        "p50",
                        76,
                        row -> figures.apply(row).p50Nanos(),
                        row -> DisplayFormats.duration(figures.apply(row).p50Nanos())),
                table.number(
                        "p99",
                        76,
                        row -> figures.apply(row).p99Nanos(),
                        row -> DisplayFormats.duration(figures.apply(row).p99Nanos())),
                table.number(
                                "Errors",
                                68,
                                row -> figures.apply(row).errors(),
                                row -> figures.apply(row).errors() == 0
                                        ? DisplayFormats.NONE
                                        : DisplayFormats.compact(
                                                (double) figures.apply(row).errors()))
                        .styled(row -> figures.apply(row).errors() == 0 ? "muted" : Styles.DANGER));
    }

    private double rate(StatsRow figures) {
        if (endedAfterNanos > 0) {
            return figures.count() * 1e9 / endedAfterNanos;
        }
        long[] seconds = figures.spark();
        return Arrays.stream(seconds, Math.max(0, seconds.length - RATE_SECONDS), seconds.length)
                .average()
                .orElse(figures.rate());
    }

    private void paintIcon(FontIcon icon, RouteRow row) {
        Workload workload = row.workload();
        boolean warns = withFindings.contains(workload);
        Feather plain = workload.kind() == Workload.Kind.THREAD
                ? Feather.CPU
                : workload.isRequest() ? Feather.GLOBE : Feather.CLOCK;
        icon.setIconCode(warns ? Feather.ALERT_TRIANGLE : plain);
        icon.pseudoClassStateChanged(Styles.STATE_WARNING, warns);
    }

    private static String perRequest(double times) {
        return times == 0 ? DisplayFormats.NONE : DisplayFormats.compact(times);
    }

    private static String largestPart(RouteRow row) {
        TimeBreakdown breakdown = row.breakdown();
        return breakdown.parts().stream().findFirst().map(breakdown::describe).orElse("");
    }
}
