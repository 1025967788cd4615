package dev.telltale.internal.ui.profile;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.FrameTree;
import dev.telltale.internal.client.profile.Libraries;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.ui.spans.GraphPane;
import dev.telltale.internal.ui.spans.SearchField;
import dev.telltale.internal.ui.spans.flame.FlameItem;
import dev.telltale.internal.ui.spans.flame.FrameItem;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ProgramStatus;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.ProgramChoice;
import dev.telltale.internal.ui.widget.RememberedSplit;
import dev.telltale.internal.ui.widget.SegmentedButtons;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.SplitPane;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** A list of routes, spans and threads, beside the merged stack samples of the chosen one. */
public final class ProfileView implements DashboardView<ProfileSnapshot> {
    private static final String GRAPH = "Flame graph";
    private static final String TABLE = "Table";
    private static final String WALL = "Wall time";
    private static final String RUNNING = "Only running";

    private final ViewContext context;
    private final ProfileLoader loader = new ProfileLoader();
    private final KeyedTable<ScopeChoice.Row> scopes =
            new KeyedTable<>("profile-scopes", "Routes, spans and threads", ScopeChoice.Row::scope);
    private final SegmentedButtons mode = new SegmentedButtons(GRAPH, TABLE);
    private final SegmentedButtons clock = new SegmentedButtons(WALL, RUNNING);
    private final CheckBox allFrames = new CheckBox("All frames");
    private final BreakdownPane breakdown = new BreakdownPane(this::selectMethod);
    private final StateLegend legend = new StateLegend();
    private final Button toggleLibrary = Widgets.button("Open library", Feather.PACKAGE, this::toggleLibrary);
    private final EmptyState empty = new EmptyState(Feather.LAYERS, "", "");
    private final Set<String> openLibraries = new HashSet<>();
    private final BorderPane root = new BorderPane();
    private final SearchField search;
    private final TraceButton trace;
    private final GraphPane graph;
    private final MethodTable methods;
    private final Button fit;
    private ScopeChoice scope = ScopeChoice.PROGRAM;
    private String selectedLibrary = "";
    private @Nullable CodeLocation selectedFrame;

    /** A frame of the method that the next snapshot selects. */
    private @Nullable CodeLocation wanted;

    private ShortNames scopeNames = ShortNames.NONE;
    private boolean jumped;

    public ProfileView(ViewContext context) {
        this.context = context;
        ProgramChoice program = new ProgramChoice(context);
        search = new SearchField("profile-search", "Find methods", context::refresh);
        trace = new TraceButton("profile-trace", context, program);
        graph = new GraphPane(
                context, "profile", legend, details -> details, this::selected, toggleLibrary, trace.node());
        graph.stepThrough(search);
        methods = new MethodTable(context, new TraceButton("profile-table-trace", context, program));
        fit = Widgets.iconButton("Show the whole graph (Home)", Feather.MAXIMIZE, graph::fitAll);
        toggleLibrary.setId("profile-library");
        allFrames.setMinWidth(Region.USE_PREF_SIZE);
        allFrames.setOnAction(event -> redraw());
        mode.onChange(context::refresh);
        clock.onChange(this::redraw);
        setUpScopes();

        StackPane content = new StackPane(graph.node(), methods, empty);
        content.getChildren().forEach(child -> child.setVisible(false));
        content.setMinSize(0, 0);
        SplitPane right = RememberedSplit.above(context.layout(), "profile.split", 0.27, breakdown, content);
        SplitPane.setResizableWithParent(breakdown, false);
        root.setTop(new VBox(
                Widgets.bar(
                        mode, clock, allFrames, Widgets.spacer(), program.node(), graph.found(), search.field(), fit),
                search.error()));
        root.setCenter(RememberedSplit.beside(context.layout(), "profile.list", 0.31, scopes.node(), right));
        root.getStyleClass().add("profile");
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, ProfileSnapshot> query() {
        ProfileQuery request = new ProfileQuery(
                scope,
                mode.chosen().equals(TABLE),
                clock.chosen().equals(RUNNING),
                allFrames.isSelected(),
                Set.copyOf(openLibraries),
                search.search(),
                context.paused().get());
        Long selectedKey = graph.selectedKey();
        CodeLocation method = wanted;
        return reader -> loader.load(reader, request, selectedKey, method);
    }

    @Override
    public void show(ProfileSnapshot snapshot) {
        scopeNames = ShortNames.among(
                snapshot.scopes.stream().map(row -> row.scope().name()).toList());
        scopes.update(snapshot.scopes);
        if (jumped) {
            scopes.node().getSelectionModel().clearSelection();
            jumped = !scopes.select(scope);
        } else {
            scopes.selectInPlace(scope);
        }
        breakdown.show(snapshot.request.scope(), snapshot.breakdown);
        boolean isTable = snapshot.request.asTable() && !snapshot.states.isEmpty();
        boolean isGraph = snapshot.graph != null;
        graph.node().setVisible(isGraph);
        methods.setVisible(isTable);
        empty.setVisible(!isGraph && !isTable);
        Widgets.showIf(graph.found(), isGraph);
        fit.setDisable(!isGraph);
        if (snapshot.graph != null) {
            legend.show(snapshot.states);
            graph.show(snapshot.graph, snapshot.selectedKey);
        } else if (isTable) {
            methods.show(snapshot.methods, wanted);
        } else {
            explainEmpty(snapshot.request);
        }
        wanted = null;
    }

    @Override
    public void reveal(NavigationTarget place) {
        if (place instanceof NavigationTarget.Samples samples) {
            scope = ScopeChoice.of(samples.workload());
            wanted = samples.at();
            jumped = true;
            graph.selectNext(null, true);
            search.field().clear();
            clock.choose(WALL);
        }
    }

    @Override
    public void find() {
        search.field().requestFocus();
        search.field().selectAll();
    }

    private void setUpScopes() {
        scopes.text("Route, span or thread", 220, row -> row.scope().name())
                .shortened(row -> scopeNames.of(row.scope().name()))
                .graphic(
                        FontIcon::new,
                        (icon, row) -> icon.setIconCode(row.scope().icon()));
        scopes.number("Samples", 78, row -> (double) row.samples(), row -> DisplayFormats.count(row.samples()));
        scopes.onSelect(() -> {
            ScopeChoice.Row row = scopes.selected();
            if (row != null && !row.scope().equals(scope)) {
                scope = row.scope();
                jumped = false;
                redraw();
            }
        });
    }

    /** Asks for another graph, with its hottest method selected. */
    private void redraw() {
        graph.selectNext(null, true);
        context.refresh();
    }

    private void selectMethod(CodeLocation frame) {
        wanted = frame;
        redraw();
    }

    private void selected(FlameItem item) {
        FrameTree node = ((FrameItem) item).node();
        CodeLocation at = node.at();
        selectedLibrary = at == null || at.isApplication() ? "" : Libraries.of(at);
        trace.offer(node.isFolded() ? null : at);
        Widgets.showIf(trace.node(), !node.isFolded());
        toggleLibrary.setText(node.isFolded() ? "Open library" : "Fold library");
        Widgets.showIf(
                toggleLibrary, node.isFolded() || (!allFrames.isSelected() && openLibraries.contains(selectedLibrary)));
        selectedFrame = at;
    }

    private void toggleLibrary() {
        if (openLibraries.remove(selectedLibrary)) {
            redraw();
        } else if (selectedFrame != null) {
            openLibraries.add(selectedLibrary);
            selectMethod(selectedFrame);
        }
    }

    private void explainEmpty(ProfileQuery request) {
        ProgramStatus status = context.programStatus().get();
        if (!status.samplingObstacle().isEmpty()) {
            empty.say("This program sends no stack samples", Text.escape(status.samplingObstacle()));
        } else if (request.onlyRunning()) {
            empty.say("No sample found a thread running here", "Choose Wall time to see what the threads waited for.");
        } else if (status.anyRunning()) {
            empty.say(
                    "No samples yet",
                    "Threads are sampled while they are busy or inside a span. Use the program, and its stacks will appear here.");
        } else {
            empty.say("No samples", "No thread was sampled here while the program was watched.");
        }
    }
}
