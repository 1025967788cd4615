package dev.telltale.internal.repl.recordings;

import dev.telltale.internal.client.compare.MethodChange;
import dev.telltale.internal.client.compare.RunComparison;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.Column.Kind;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.TextTable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The application's methods that gained or lost sampled time. */
final class MethodChangeTable {
    private MethodChangeTable() {}

    static ResultView of(RunComparison comparison) {
        List<MethodChange> changes = comparison.methodChanges();
        ResultView table = new TextTable<>(changes)
                .key("method", change -> change.at().qualifiedMethod())
                .key("at", change -> change.at().toString())
                .column("method", Kind.NAME, change -> Line.of(change.at().shortText(), Style.NAME))
                .key("route", change -> change.workload().name())
                .column("in", Kind.TEXT, change -> Line.of(change.workload().label()))
                .column(
                        "before",
                        Kind.NUMBER,
                        change -> Line.of(TextFormats.duration(change.before().nanos())))
                .column(
                        "after",
                        Kind.NUMBER,
                        change -> Line.of(
                                TextFormats.duration(change.after().nanos()),
                                change.after().nanos() > change.before().nanos() ? Style.ERROR : Style.GOOD))
                .text("per", change -> change.perCall() ? "call" : "second")
                .column(
                        "samples",
                        Kind.NUMBER,
                        change -> Line.of(
                                TextFormats.count(change.before().samples()) + " / "
                                        + TextFormats.count(change.after().samples()),
                                Style.DIM))
                .key("before", change -> object(change.before()))
                .key("after", change -> object(change.after()))
                .whenEmpty(whyEmpty(comparison));
        ResultView heading = ResultView.of(
                List.of(),
                layout -> changes.isEmpty()
                        ? List.of()
                        : List.of(
                                Line.of("Methods that gained or lost time, estimated from stack samples:", Style.DIM)));
        return ResultView.all(List.of(heading, table));
    }

    private static String whyEmpty(RunComparison comparison) {
        boolean before = comparison.before().hasSamples();
        boolean after = comparison.after().hasSamples();
        if (before && after) {
            return "No method of the application changed by more than its number of samples can show.";
        }
        return (before ? "AFTER has no" : after ? "BEFORE has no" : "Neither recording has")
                + " stack samples, so methods are not compared.";
    }

    private static Map<String, @Nullable Object> object(MethodChange.Estimate estimate) {
        return ResultView.object("self", estimate.nanos(), "samples", estimate.samples());
    }
}
