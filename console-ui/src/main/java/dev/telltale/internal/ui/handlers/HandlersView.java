package dev.telltale.internal.ui.handlers;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.request.HandlerProtocol;
import dev.telltale.internal.client.request.ProgramRequest;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DetailContent;
import dev.telltale.internal.ui.widget.DetailPane;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.NameSearch;
import dev.telltale.internal.ui.widget.ProgramChoice;
import dev.telltale.internal.ui.widget.RememberedSplit;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** A program's handlers: what each costs, why it failed, and the buttons that attach and detach them. */
public final class HandlersView implements DashboardView<List<HandlerRow>> {
    private final ViewContext context;
    private final ProgramChoice program;
    private final TextField search = Widgets.field("handlers-search", "Search handlers and patterns");
    private final KeyedTable<HandlerRow> table = new KeyedTable<>("handlers-table", "Handlers", HandlerRow::id);
    private final EmptyState empty = new EmptyState(Feather.ANCHOR, "", "");
    private final Button detach = Widgets.button("Detach", Feather.X, () -> send(HandlerProtocol::detach));
    private final Button reattach =
            Widgets.button("Attach again", Feather.ROTATE_CCW, () -> send(HandlerProtocol::reattach));
    private final DetailPane details;
    private final BorderPane root = new BorderPane();
    private List<HandlerRow> rows = List.of();
    private List<HandlerRow> state = List.of();
    private @Nullable String pendingSelection;

    public HandlersView(ViewContext context) {
        this.context = context;
        program = new ProgramChoice(context);
        program.onChange(context::refresh);
        table.text("Handler", 170, HandlerRow::id);
        table.text("State", 100, HandlerRow::state).fixed().styled(HandlersView::tone);
        table.text("Patterns", 170, row -> String.join(", ", row.patterns())).styled(row -> "muted");
        table.number("Calls", 100, HandlerRow::calls, row -> DisplayFormats.count(row.calls()));
        table.number("Time", 86, HandlerRow::timeNanos, row -> DisplayFormats.duration(spent(row)));
        table.number("Per call", 90, HandlersView::perCall, row -> DisplayFormats.duration(perCall(row)));
        table.node().setPlaceholder(empty);
        table.onSelect(this::describe);
        reattach.getStyleClass().add(Styles.ACCENT);
        details = new DetailPane(
                context,
                new EmptyState(Feather.INFO, "No handler selected", "Select one to see it, or to detach it."),
                detach,
                reattach);
        Button attach =
                Widgets.button("Attach a handler…", Feather.PLUS, () -> AttachForm.open(program, root, this::attached));
        for (Button button : List.of(attach, detach, reattach)) {
            button.disableProperty().bind(program.running().not());
        }
        search.setPrefWidth(280);
        search.textProperty().addListener((text, before, after) -> list());
        root.setTop(Widgets.bar(program.node(), search, Widgets.spacer(), attach));
        root.setCenter(RememberedSplit.beside(context.layout(), "handlers.split", 0.62, table.node(), details));
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, List<HandlerRow>> query() {
        return program.state(HandlerProtocol.STATE);
    }

    /** Ignores a state that has not changed, because the rows may come from a reply that is newer. */
    @Override
    public void show(List<HandlerRow> snapshot) {
        if (!snapshot.equals(state)) {
            state = snapshot;
            rows = snapshot;
        }
        list();
    }

    @Override
    public void reveal(NavigationTarget place) {
        if (place instanceof NavigationTarget.Handler handler) {
            pendingSelection = handler.id();
            search.clear();
            list();
            program.chooseWhere(
                    HandlerProtocol.STATE,
                    handlers -> handlers.stream().anyMatch(row -> row.id().equals(handler.id())));
        }
    }

    @Override
    public void find() {
        search.requestFocus();
    }

    private void list() {
        Predicate<String> matches = NameSearch.of(search.getText());
        table.update(rows.stream()
                .filter(row -> matches.test(row.id()) || row.patterns().stream().anyMatch(matches))
                .sorted(Comparator.comparing(row -> !row.state().equals("failed")))
                .toList());
        if (pendingSelection != null && table.select(pendingSelection)) {
            pendingSelection = null;
        }
        table.selectFirstIfNone();
        if (rows.isEmpty()) {
            empty.say(
                    "No handlers", "Attach a ready one with the button above, or call Telltale.attach in the program.");
        } else {
            empty.say("No handler matches", "Shorten the search.");
        }
        describe();
    }

    private void describe() {
        HandlerRow row = table.selected();
        if (row == null) {
            details.show(null);
            return;
        }
        Widgets.showIf(detach, row.state().equals("attached"));
        Widgets.showIf(reattach, !row.state().equals("attached"));
        details.show(new DetailContent()
                .title(row.id())
                .pill(row.state(), row.state().equals("detached") ? "neutral" : tone(row))
                .paragraph(row.failure())
                .pair("Failed on", row.failedOn())
                .pair("Patterns", String.join(", ", row.patterns()))
                .pair("Filter", row.where())
                .pair("Kind", row.kind().isEmpty() ? "The program's own" : row.kind())
                .pair(
                        "Lasts",
                        row.kind().isEmpty() ? "" : row.keep() ? "Until the program ends" : "Until its console leaves")
                .pair("Calls", DisplayFormats.count(row.calls()))
                .pair(
                        "Time spent",
                        spent(row) < 0 ? "" : DisplayFormats.duration(spent(row)) + ", from a sample of calls")
                .code("Stack trace", row.stacktrace()));
    }

    private void send(Function<String, ProgramRequest<List<HandlerRow>>> requestForId) {
        HandlerRow row = table.selected();
        if (row != null) {
            program.send(requestForId.apply(row.id()), reply -> attached(row.id(), reply));
        }
    }

    private void attached(String id, List<HandlerRow> reply) {
        rows = reply;
        if (rows.stream()
                .anyMatch(row -> row.id().equals(id)
                        && row.kind().equals("print")
                        && row.state().equals("attached"))) {
            context.host().showCommands();
        }
        reveal(id);
    }

    private void reveal(String id) {
        list();
        if (!table.select(id)) {
            search.clear();
            table.select(id);
        }
        table.node().requestFocus();
    }

    /** -1 until a call has been timed. */
    private static long spent(HandlerRow row) {
        return row.timeNanos() == 0 ? -1 : row.timeNanos();
    }

    private static long perCall(HandlerRow row) {
        return row.calls() == 0 || spent(row) < 0 ? -1 : row.timeNanos() / row.calls();
    }

    private static String tone(HandlerRow row) {
        return switch (row.state()) {
            case "attached" -> Styles.SUCCESS;
            case "failed" -> Styles.DANGER;
            default -> "muted";
        };
    }
}
