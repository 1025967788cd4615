package dev.telltale.internal.repl.recordings;

import dev.telltale.internal.client.compare.SpanChange;
import dev.telltale.internal.client.compare.SpanFigures;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.Column.Kind;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.TextTable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A comparison: each figure of the later run, and its change. */
final class ChangeTable {
    /** Smaller changes are shown without colour. */
    private static final double NOTABLE = 0.1;

    private static final int CHANGE_COLUMNS = 6;

    private ChangeTable() {}

    /** @param limit the change above which the command fails; infinite for none */
    static ResultView of(List<SpanChange> changes, double limit) {
        Function<SpanChange, List<String>> regressions =
                change -> Double.isInfinite(limit) ? List.of() : change.regressions(limit);
        return new TextTable<>(changes)
                .name("name", SpanChange::name)
                .column("count", Kind.NUMBER, ChangeTable::count)
                .column("p50", Kind.NUMBER, change -> time(change, SpanFigures::p50Nanos))
                .column("p99", Kind.NUMBER, change -> time(change, SpanFigures::p99Nanos))
                .column("self", Kind.NUMBER, change -> time(change, SpanFigures::selfNanos))
                .column("errors", Kind.NUMBER, ChangeTable::errors)
                .key("before", change -> object(change.before()))
                .key("after", change -> object(change.after()))
                .key("regressions", regressions)
                .details(change -> regressions.apply(change).stream()
                        .map(figure -> regression(change, figure))
                        .toList())
                .whenEmpty("Neither recording has a span to compare.");
    }

    private static Line count(SpanChange change) {
        if (!change.ranInBoth()) {
            return cell(
                    TextFormats.count(change.after().count()),
                    change.before().count() == 0 ? "new" : "gone",
                    Style.WARNING);
        }
        return cell(TextFormats.count(change.after().count()), percent(change.growth(SpanFigures::count)), Style.DIM);
    }

    private static Line time(SpanChange change, ToLongFunction<SpanFigures> figure) {
        double growth = change.growth(figure).orElse(0);
        Style style = growth > NOTABLE ? Style.ERROR : growth < -NOTABLE ? Style.GOOD : Style.DIM;
        return cell(TextFormats.duration(figure.applyAsLong(change.after())), percent(change.growth(figure)), style);
    }

    private static Line errors(SpanChange change) {
        long more = change.after().errors() - change.before().errors();
        boolean worse = change.after().errorShare() > change.before().errorShare() * (1 + NOTABLE);
        return cell(
                TextFormats.count(change.after().errors()),
                more == 0 ? "" : String.format(Locale.ROOT, "%+,d", more),
                worse ? Style.ERROR : Style.DIM);
    }

    private static Line cell(String value, String change, Style style) {
        return Line.of(value + " ").add(Line.of(change, style).rightAligned(CHANGE_COLUMNS - 1));
    }

    private static String percent(OptionalDouble growth) {
        if (growth.isEmpty()) {
            return "";
        } else if (growth.getAsDouble() >= 9.995) {
            return String.format(Locale.ROOT, "x%.0f", growth.getAsDouble() + 1);
        }
        long percent = Math.round(growth.getAsDouble() * 100);
        return (percent > 0 ? "+" : "") + percent + "%";
    }

    private static Line regression(SpanChange change, String figure) {
        Function<SpanFigures, String> text = figures -> switch (figure) {
            case "p50" -> TextFormats.duration(figures.p50Nanos());
            case "p99" -> TextFormats.duration(figures.p99Nanos());
            default -> TextFormats.count(figures.errors()) + " in " + TextFormats.count(figures.count(), "call");
        };
        return Line.of(
                "Over the limit: " + figure + " went from " + text.apply(change.before()) + " to "
                        + text.apply(change.after()),
                Style.ERROR);
    }

    private static Map<String, @Nullable Object> object(SpanFigures figures) {
        return ResultView.object(
                "count",
                figures.count(),
                "p50",
                orNull(figures.p50Nanos()),
                "p99",
                orNull(figures.p99Nanos()),
                "self",
                orNull(figures.selfNanos()),
                "errors",
                figures.errors());
    }

    static @Nullable Long orNull(long nanos) {
        return nanos < 0 ? null : nanos;
    }
}
