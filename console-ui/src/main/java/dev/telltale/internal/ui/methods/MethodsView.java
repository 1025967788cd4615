package dev.telltale.internal.ui.methods;

import dev.telltale.internal.client.reply.AgentStatus;
import dev.telltale.internal.client.reply.MethodTrace;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.ProgramChoice;
import dev.telltale.internal.ui.widget.RememberedSplit;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.layout.BorderPane;
import org.kordamp.ikonli.feather.Feather;

/** Ready instrumentation, the search for methods, and what is being traced. */
public final class MethodsView implements DashboardView<MethodsView.Snapshot> {
    private final ViewContext context;
    private final ProgramChoice program;
    private final InstrumentSwitches instruments;
    private final MethodBrowser browser;
    private final KeyedTable<Row> traces = new KeyedTable<>(
            "traced-table", "What is traced", row -> row.trace().id());
    private final Button showTraces = Widgets.button("Show traces", Feather.ALIGN_LEFT, this::showTraces);
    private final Button untrace = Widgets.button("Untrace", Feather.X, this::untrace);
    private final BorderPane root = new BorderPane();
    private Snapshot shown = new Snapshot(AgentStatus.NONE, Map.of());

    /** @param calls the count of each span prefix */
    public record Snapshot(AgentStatus agent, Map<String, Long> calls) {}

    private record Row(MethodTrace trace, long calls) {}

    public MethodsView(ViewContext context) {
        this.context = context;
        program = new ProgramChoice(context);
        instruments = new InstrumentSwitches(context, program);
        browser = new MethodBrowser(context, program, this::reread);
        program.onChange(() -> {
            browser.reset();
            context.refresh();
        });
        traces.text("Target", 420, row -> String.join(", ", row.trace().targets()));
        traces.text("Notes", 360, row -> notes(row.trace())).styled(row -> "muted");
        traces.number(
                "Methods",
                96,
                row -> row.trace().methods(),
                row -> DisplayFormats.count(row.trace().methods()));
        traces.number("Calls", 110, Row::calls, row -> DisplayFormats.count(row.calls()));
        traces.node()
                .setPlaceholder(
                        Widgets.label("Nothing is traced. Select a method above, and press Trace method.", "muted"));
        traces.onOpen(row -> showTraces());
        BorderPane traced = new BorderPane(traces.node());
        traced.setTop(Widgets.bar(Widgets.label("TRACED", "caption"), Widgets.spacer(), showTraces, untrace));
        root.setTop(instruments);
        root.setCenter(RememberedSplit.above(context.layout(), "methods.traced", 0.66, browser, traced));
        list(shown.agent());
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, Snapshot> query() {
        Function<ModelReader, AgentStatus> state = program.state(AgentProtocol.STATE);
        return reader -> new Snapshot(
                state.apply(reader),
                reader.rows().stream()
                        .filter(StatsRow::span)
                        .collect(Collectors.toMap(StatsRow::name, StatsRow::count)));
    }

    /** Ignores a state that has not changed, because the switches may show a reply that is newer. */
    @Override
    public void show(Snapshot snapshot) {
        AgentStatus before = shown.agent();
        shown = snapshot;
        if (!snapshot.agent().instruments().equals(before.instruments())) {
            instruments.show(snapshot.agent().instruments());
        }
        if (!snapshot.agent().traces().equals(before.traces())) {
            browser.listMethods();
        }
        list(snapshot.agent());
    }

    @Override
    public void find() {
        browser.find();
    }

    private void reread() {
        browser.listMethods();
        program.send(AgentProtocol.status(), this::list);
    }

    private void list(AgentStatus agent) {
        List<Row> rows = agent.traces().stream()
                .map(trace -> new Row(
                        trace, trace.spans().stream().mapToLong(this::calls).sum()))
                .toList();
        traces.update(rows);
        traces.selectFirstIfNone();
        showTraces.setDisable(rows.isEmpty());
        untrace.setDisable(rows.isEmpty() || !program.running().get());
    }

    private long calls(String prefix) {
        return shown.calls().getOrDefault(prefix, 0L);
    }

    private void showTraces() {
        Row row = traces.selected();
        if (row != null) {
            row.trace().spans().stream()
                    .max(Comparator.comparingLong(this::calls))
                    .ifPresent(busiest -> context.go(NavigationTarget.Traces.of(busiest)));
        }
    }

    private void untrace() {
        Row row = traces.selected();
        if (row != null) {
            program.send(
                    AgentProtocol.untrace(List.of(String.valueOf(row.trace().id()))), reply -> reread());
        }
    }

    private static String notes(MethodTrace trace) {
        List<String> notes = new ArrayList<>();
        trace.skipped().forEach(skipped -> notes.add("skipped " + skipped.name() + ": " + skipped.reason()));
        notes.add(
                trace.spansWithUnnamedArguments().isEmpty()
                        ? ""
                        : "no parameter names, so secrets are not masked by name");
        notes.add(trace.args() ? "with arguments" : "");
        notes.add(trace.result() ? "with result" : "");
        notes.add(trace.where().isEmpty() ? "" : "where " + trace.where());
        notes.add(trace.keep() ? "kept" : "");
        notes.removeIf(String::isEmpty);
        return String.join(", ", notes);
    }
}
