package dev.telltale.internal.ui.window;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.discovery.Program;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.ProgramStatus;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** Lists the JVMs on this machine. The user can watch one alone, or add it to those being watched. */
final class ProgramPicker implements DashboardView<ProgramStatus> {
    private final ViewContext context;
    private final ProgramDiscovery discovery;
    private final TargetSwitcher targets;
    private final KeyedTable<Row> table = new KeyedTable<>(
            "programs", "Running programs", row -> row.program().pid());
    private final EmptyState empty = new EmptyState(Feather.SEARCH, "Looking for programs…", "");
    private final Button watch = Widgets.button("Watch", Feather.EYE, () -> choose(false));
    private final Button add = Widgets.button("Watch as well", Feather.PLUS, () -> choose(true));
    private final StackPane root;
    private boolean listing;

    private record Row(Program program, boolean watched) {
        String state() {
            return watched ? "watching" : program.listening() ? "listening" : "needs the agent, which will be loaded";
        }
    }

    ProgramPicker(ViewContext context, ProgramDiscovery discovery, TargetSwitcher targets, Runnable openFile) {
        this.context = context;
        this.discovery = discovery;
        this.targets = targets;
        table.text("Program", 260, row -> row.program().name());
        table.number(
                "PID",
                90,
                row -> row.program().pid(),
                row -> String.valueOf(row.program().pid()));
        table.text("Java", 100, row -> row.program().java().replaceFirst("[+-].*", ""))
                .fixed()
                .styled(row -> "muted");
        table.text("State", 270, Row::state).styled(row -> row.program().listening() ? Styles.SUCCESS : "muted");
        table.node().setPlaceholder(empty);
        table.node().setPrefHeight(290);
        table.onSelect(this::enable);
        table.onOpen(row -> choose(false));
        watch.getStyleClass().add(Styles.ACCENT);
        watch.setId("watch");
        VBox card = new VBox(
                Widgets.label("Choose a program", "title"),
                Widgets.paragraph(
                        "Any JVM of yours can be watched, with no restart. You can also drop a recording on this window.",
                        "muted"),
                table.node(),
                new HBox(
                        8,
                        Widgets.button("Open a recording…", Feather.FOLDER, openFile),
                        Widgets.button("Socket path…", Feather.LINK, () -> targets.askForPath(table.node())),
                        Widgets.spacer(),
                        add,
                        watch));
        card.setId("picker");
        root = new StackPane(card);
        enable();
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, ProgramStatus> query() {
        ProgramStatus programStatus = context.programStatus().get();
        return readings -> programStatus;
    }

    /** Lists programs outside the queue of queries, because a stopped program makes the listing wait. */
    @Override
    public void show(ProgramStatus programStatus) {
        if (!listing) {
            listing = true;
            context.background(discovery::programs, programs -> list(programs, programStatus), refusal -> {
                listing = false;
                empty.say("Programs cannot be listed", Text.escape(refusal));
            });
        }
    }

    @Override
    public boolean pauses() {
        return false;
    }

    @Override
    public void find() {
        table.node().requestFocus();
    }

    private void list(List<Program> programs, ProgramStatus programStatus) {
        listing = false;
        List<Long> watched = programStatus.watched().stream()
                .filter(ProgramStatus.Watched::isRunning)
                .map(each -> each.source() == null ? 0 : each.source().pid())
                .toList();
        empty.say(
                "No Java program is running",
                "Start yours, and it will appear here. \"telltale demo\" starts a sample shop.");
        table.update(programs.stream()
                .sorted(Comparator.comparing(Program::purpose).thenComparing(program -> !program.listening()))
                .map(program -> new Row(program, watched.contains(program.pid())))
                .toList());
        table.selectFirstIfNone();
        enable();
    }

    private void enable() {
        Row row = table.selected();
        watch.setDisable(row == null);
        add.setDisable(row == null || row.watched());
        Widgets.showIf(
                add,
                context.workspace().feeds().stream()
                        .anyMatch(feed -> feed.target().isLive()));
    }

    private void choose(boolean asWell) {
        Row row = table.selected();
        if (row != null) {
            targets.watch(row.program(), asWell, row.watched());
        }
    }
}
