package dev.telltale.internal.ui.methods;

import dev.telltale.internal.client.reply.InstrumentKind;
import dev.telltale.internal.client.request.StateTopic;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.Message;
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
    private final ViewContext shell;
    private final ProgramChoice program;
    private final InstrumentSwitches instruments;
    private final MethodBrowser browser;
    private final KeyedTable<Message> traces =
            new KeyedTable<>("traced-table", "What is traced", row -> row.number("id"));
    private final Button showTraces = Widgets.button("Show traces", Feather.ALIGN_LEFT, this::showTraces);
    private final Button untrace = Widgets.button("Untrace", Feather.X, this::untrace);
    private final BorderPane root = new BorderPane();
    private Snapshot shown = new Snapshot(Message.of(null), Map.of());

    /** @param calls the count of each span prefix */
    public record Snapshot(Message agent, Map<String, Long> calls) {}

    public MethodsView(ViewContext shell) {
        this.shell = shell;
        program = new ProgramChoice(shell);
        instruments = new InstrumentSwitches(shell, program);
        browser = new MethodBrowser(shell, program, this::reread);
        program.onChange(() -> {
            browser.reset();
            shell.refresh();
        });
        traces.text("Target", 420, row -> String.join(", ", row.texts("targets")));
        traces.text("Notes", 360, MethodsView::notes).styled(row -> "muted");
        traces.number("Methods", 96, row -> row.number("methods"), row -> DisplayFormats.count(row.number("methods")));
        traces.number("Calls", 110, row -> row.number("calls"), row -> DisplayFormats.count(row.number("calls")));
        traces.node()
                .setPlaceholder(
                        Widgets.label("Nothing is traced. Select a method above, and press Trace method.", "muted"));
        traces.onOpen(row -> showTraces());
        BorderPane traced = new BorderPane(traces.node());
        traced.setTop(Widgets.bar(Widgets.label("TRACED", "caption"), Widgets.spacer(), showTraces, untrace));
        root.setTop(instruments);
        root.setCenter(RememberedSplit.above(shell.layout(), "methods.traced", 0.66, browser, traced));
        list(shown.agent());
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, Snapshot> query() {
        Function<ModelReader, Message> state = program.state(new StateTopic<>("agent", message -> message));
        return readings -> new Snapshot(
                state.apply(readings).object("value"),
                readings.rows().stream()
                        .filter(StatsRow::span)
                        .collect(Collectors.toMap(StatsRow::name, StatsRow::count)));
    }

    /** A reply is newer than the state topic, so a state that has not changed must not undo it. */
    @Override
    public void show(Snapshot snapshot) {
        Message before = shown.agent();
        shown = snapshot;
        if (!snapshot.agent().objects("instruments").equals(before.objects("instruments"))) {
            instruments.show(InstrumentKind.listIn(snapshot.agent()));
        }
        if (!snapshot.agent().objects("traces").equals(before.objects("traces"))) {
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
        program.call("agent.status", Map.of(), this::list);
    }

    private void list(Message agent) {
        List<Message> rows = agent.objects("traces");
        for (Message row : rows) {
            row.fields()
                    .put(
                            "calls",
                            row.texts("spans").stream().mapToLong(this::calls).sum());
        }
        traces.update(rows);
        traces.selectFirstIfNone();
        showTraces.setDisable(rows.isEmpty());
        untrace.setDisable(rows.isEmpty() || !program.running().get());
    }

    private long calls(String prefix) {
        return shown.calls().getOrDefault(prefix, 0L);
    }

    private void showTraces() {
        Message row = traces.selected();
        if (row != null) {
            row.texts("spans").stream()
                    .max(Comparator.comparingLong(this::calls))
                    .ifPresent(busiest -> shell.go(NavigationTarget.Traces.of(busiest)));
        }
    }

    private void untrace() {
        Message row = traces.selected();
        if (row != null) {
            program.call("untrace", Map.of("targets", List.of(String.valueOf(row.number("id")))), reply -> reread());
        }
    }

    private static String notes(Message trace) {
        List<String> notes = new ArrayList<>();
        trace.objects("skipped")
                .forEach(skipped -> notes.add("skipped " + skipped.text("class") + ": " + skipped.text("reason")));
        notes.add(trace.flag("args") ? "with arguments" : "");
        notes.add(trace.flag("result") ? "with result" : "");
        notes.add(trace.text("where").isEmpty() ? "" : "where " + trace.text("where"));
        notes.add(trace.flag("keep") ? "kept" : "");
        notes.removeIf(String::isEmpty);
        return String.join(", ", notes);
    }
}
