package dev.telltale.internal.repl.recordings;

import dev.telltale.internal.client.compare.StatementChange;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.Column.Kind;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.TextTable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Each SQL statement's figures in both runs. */
final class StatementChangeTable {
    private StatementChangeTable() {}

    static ResultView of(List<StatementChange> changes) {
        return new TextTable<>(changes)
                .key("group", StatementChange::sql)
                .key("before", change -> object(change.before()))
                .key("after", change -> object(change.after()))
                .key("state", StatementChange::state)
                .column("", Kind.TEXT, StatementChangeTable::state)
                .column("count", Kind.NUMBER, change -> both(change, figures -> TextFormats.count(figures.count())))
                .column("a request", Kind.NUMBER, change -> both(change, StatementChangeTable::perRequest))
                .column("p50", Kind.NUMBER, change -> both(change, figures -> TextFormats.duration(figures.p50Nanos())))
                .column("statement", Kind.TEXT, change -> Line.of(change.sql()))
                .whenEmpty("Neither run has a query.");
    }

    private static Line state(StatementChange change) {
        return switch (change.state()) {
            case "gone" -> Line.of("gone", Style.GOOD);
            case "new" -> Line.of("new", Style.WARNING);
            case "unknown" -> Line.of(change.before().count() == 0 ? "no baseline" : "route not run", Style.DIM);
            default -> new Line();
        };
    }

    private static Line both(StatementChange change, Function<StatementChange.Figures, String> figure) {
        return Line.of(figure.apply(change.before()) + " to ", Style.DIM).add(figure.apply(change.after()));
    }

    private static String perRequest(StatementChange.Figures figures) {
        return figures.perRequest() == 0
                ? "-"
                : String.format(Locale.ROOT, "%.1f", figures.perRequest()).replaceFirst("\\.0$", "");
    }

    private static Map<String, @Nullable Object> object(StatementChange.Figures figures) {
        return ResultView.object(
                "count", figures.count(),
                "p50", ChangeTable.orNull(figures.p50Nanos()),
                "p99", ChangeTable.orNull(figures.p99Nanos()),
                "errors", figures.errors(),
                "queries", figures.perRequest());
    }
}
