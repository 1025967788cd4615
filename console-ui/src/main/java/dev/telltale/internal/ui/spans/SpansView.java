package dev.telltale.internal.ui.spans;

import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.ui.spans.flame.FlameItem;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.flame.SampledItem;
import dev.telltale.internal.ui.spans.list.TraceCriteria;
import dev.telltale.internal.ui.spans.list.TraceList;
import dev.telltale.internal.ui.spans.list.TraceRow;
import dev.telltale.internal.ui.spans.page.TracePage;
import dev.telltale.internal.ui.spans.table.ProfilePane;
import dev.telltale.internal.ui.view.Baseline;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.Theme;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.EnumChooser;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ChoiceBox;
import javafx.scene.control.Label;
import javafx.scene.control.SplitPane;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** A list of traces, beside one of them in time order or many of them merged, tabulated or compared. */
public final class SpansView implements DashboardView<SpansSnapshot> {
    private static final String GESTURES =
            "Wheel zooms, drag pans, double-click fits. Dotted lines part parallel lanes; triangles are events.";

    private static final String SAMPLES =
            "Solid boxes are measured spans. Striped ones are self time, estimated from samples: click one for its frames.";

    private final ViewContext context;
    private final SpansLoader loader = new SpansLoader();
    private final ListBar listBar = new ListBar(this::listChanged);
    private final TraceList list = new TraceList(this::picked, this::listChanged);
    private final EnumChooser<SpansMode> modes =
            new EnumChooser<>("spans-show-", SpansMode.TIME_ORDER, SpansMode::label, this::modeChanged);
    private final ChoiceBox<MergeScope> scope = new ChoiceBox<>();
    private final SearchField search;
    private final Label legend = Widgets.label("", "muted", "legend");
    private final TracePage page;
    private final GraphPane graph;
    private final ProfilePane table;
    private final Button fit;
    private final Button chooseBaseline;
    private final EmptyState empty;
    private final BorderPane root = new BorderPane();
    private @Nullable Trace open;

    /** The span, or the merged path, whose samples the user has opened into frames. */
    private @Nullable Long openSamples;

    private boolean jumped;

    /** The root of the trace that the page has chosen its section for; 0 for none. */
    private long pageTraceId;

    public SpansView(ViewContext context) {
        this.context = context;
        search = new SearchField("spans-search", "Find spans", context::refresh);
        page = new TracePage(context, this::showSpan);
        graph = new GraphPane(context, "spans", legend, page::around, this::selected);
        table = new ProfilePane(context.layout(), name -> {
            reveal(NavigationTarget.Traces.of(name));
            context.refresh();
        });
        fit = Widgets.iconButton("Show the whole graph (Home)", Feather.MAXIMIZE, graph::fitAll);
        chooseBaseline = Widgets.button("Choose a recording\u2026", Feather.FOLDER, context.host()::chooseBaseline);
        empty = new EmptyState(Feather.ALIGN_LEFT, "", "", chooseBaseline);
        graph.node().addEventFilter(MouseEvent.MOUSE_PRESSED, press -> list.hold());
        graph.node().addEventFilter(ScrollEvent.SCROLL, wheel -> list.hold());
        StackPane content = new StackPane(graph.node(), table.node(), empty);
        content.getChildren().forEach(child -> child.setVisible(false));
        BorderPane right = new BorderPane(content);
        right.setTop(contentBar());
        SplitPane split = new SplitPane(list, right);
        SplitPane.setResizableWithParent(list, false);
        context.layout().remember("spans.list", split, 0.29);
        root.setTop(listBar);
        root.setCenter(split);
        root.getStyleClass().add("spans");
        root.getStylesheets().add(Theme.stylesheet(SpansView.class, "spans.css"));
        modes.set(context.baseline().get() == null ? SpansMode.TIME_ORDER : SpansMode.COMPARE);
        context.baseline().addListener((baseline, before, after) -> {
            if (after != null) {
                modes.set(SpansMode.COMPARE);
            }
            modeChanged();
        });
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, SpansSnapshot> query() {
        SpansQuery request = new SpansQuery(
                listBar.order(),
                listBar.criteria(),
                open,
                modes.get(),
                scope.getValue(),
                search.search(),
                graph.selectedKey(),
                openSamples,
                context.baseline().get());
        return reader -> loader.load(reader, request);
    }

    @Override
    public void show(SpansSnapshot snapshot) {
        SpansQuery request = snapshot.request;
        open = snapshot.open == null ? null : snapshot.open.trace();

        boolean isGraph = snapshot.content instanceof SpansSnapshot.Graph;
        graph.node().setVisible(isGraph);
        table.node().setVisible(snapshot.content instanceof SpansSnapshot.Table);
        empty.setVisible(snapshot.content instanceof SpansSnapshot.Nothing);
        Widgets.showIf(scope, request.mode().hasScope());
        Widgets.showIf(graph.found(), isGraph);
        Widgets.showIf(fit, isGraph);
        if (snapshot.content instanceof SpansSnapshot.Graph next) {
            legend.setText(legend(request, next.graph().flame()));
            page.show(snapshot.page);
            graph.from(snapshot.page == null ? List.of() : snapshot.page.programs());
            graph.show(next.graph(), request.selectedKey());
        } else if (snapshot.content instanceof SpansSnapshot.Table next) {
            table.show(next.profile(), next.found());
        } else {
            explainEmpty(snapshot);
        }
        // Last, since the list may ask for another trace to be opened.
        listBar.show(snapshot.listing);
        list.show(snapshot.listing, snapshot.open);
        if (jumped) {
            list.scrollToOpen();
            jumped = false;
        }
    }

    @Override
    public void reveal(NavigationTarget place) {
        resetPage();
        if (place instanceof NavigationTarget.Span span) {
            listBar.reset(null);
            list.reset();
            open = span.trace();
            jumped = true;
            graph.selectNext(span.spanId(), true);
        } else if (place instanceof NavigationTarget.Traces traces) {
            listBar.reset(traces);
            open = null;
            // A request is shown whole, since all of it was asked for.
            graph.selectNext(null, traces.workload() == null);
        }
        modes.set(SpansMode.TIME_ORDER);
    }

    @Override
    public void find() {
        search.field().requestFocus();
        search.field().selectAll();
    }

    private Node contentBar() {
        scope.setId("spans-scope");
        scope.setAccessibleText("Which traces to add up");
        scope.getItems().addAll(MergeScope.values());
        scope.setValue(MergeScope.ALL);

        scope.setOnAction(event -> context.refresh());
        Widgets.showIf(scope, false);
        fit.setId("spans-fit");
        graph.stepThrough(search);
        return new VBox(
                Widgets.bar(modes.node, scope, Widgets.spacer(), graph.found(), search.field(), fit), search.error());
    }

    private void showSpan(long spanId) {
        page.showSelection();
        graph.selectNext(spanId, true);
        context.refresh();
    }

    private void resetPage() {
        page.forgetChoice();
        pageTraceId = 0;
    }

    private void listChanged() {
        resetPage();
        open = null;
        if (modes.get() == SpansMode.TIME_ORDER) {
            graph.selectNext(null, !listBar.criteria().equals(TraceCriteria.ANY));
        }
        context.refresh();
    }

    private void modeChanged() {
        pageTraceId = 0;
        graph.selectNext(null, false);
        context.refresh();
    }

    /** Opens a trace that the user selected. If the graph shows all traces merged, it switches to this one. */
    private void picked(TraceRow row) {
        open = row.trace();
        if (!modes.get().hasScope() || scope.getValue() != MergeScope.ONE) {
            modes.set(SpansMode.TIME_ORDER);
        }
        graph.selectNext(null, row.match() != null && modes.get() == SpansMode.TIME_ORDER);
        context.refresh();
    }

    private void selected(FlameItem item) {
        if (!graph.isPlacing()) {
            page.showSelection();
        } else if (open != null && open.root().id() != pageTraceId) {
            pageTraceId = open.root().id();
            page.opened(item);
        }
        if (item instanceof SampledItem sampled && !Objects.equals(openSamples, sampled.ownerKey())) {
            openSamples = sampled.ownerKey();
            context.refresh();
        }
    }

    private static String legend(SpansQuery request, FlameLayout flame) {
        if (flame.hasSamples()) {
            return SAMPLES;
        }
        Baseline baseline = request.baseline();
        if (request.mode() == SpansMode.COMPARE && baseline != null) {
            return "Time per trace: red (+) is slower and blue (-) is faster than in " + baseline.label();
        }
        return request.mode() == SpansMode.MERGED
                ? "Heaviest first. \u00d7 gives the calls per parent, and a red corner means that some failed."
                : GESTURES;
    }

    private void explainEmpty(SpansSnapshot snapshot) {
        SpansQuery request = snapshot.request;
        boolean needsBaseline = request.mode() == SpansMode.COMPARE && request.baseline() == null;
        Widgets.showIf(chooseBaseline, needsBaseline);
        if (needsBaseline) {
            empty.say(
                    "Nothing to compare with",
                    "Choose a recording of an earlier run to see what got slower or faster.");
        } else if (request.criteria().equals(TraceCriteria.ANY)
                && snapshot.listing.counts().values().stream().allMatch(count -> count == 0)) {
            empty.say(
                    "No spans yet",
                    "Wrap some work in Telltale.span(\"shop.checkout\").run(span -> ...), or trace a method in the"
                            + " Methods view.");
        } else if (request.criteria().narrowing() != null) {
            empty.say(
                    "No trace to show yet",
                    "Traces will appear here as such spans end. The button beside the filter lists all traces.");
        } else {
            empty.say("No trace to show", "Choose another list above, or clear the filter.");
        }
    }
}
