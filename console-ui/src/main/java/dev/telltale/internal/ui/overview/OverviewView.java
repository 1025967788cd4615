package dev.telltale.internal.ui.overview;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.profile.RouteRow;
import dev.telltale.internal.client.profile.StatementRow;
import dev.telltale.internal.client.profile.TimeKind;
import dev.telltale.internal.ui.findings.FindingStrip;
import dev.telltale.internal.ui.live.LiveSides;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.NameSearch;
import dev.telltale.internal.ui.widget.RememberedSplit;
import dev.telltale.internal.ui.widget.StateColors;
import dev.telltale.internal.ui.widget.TimeBar;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.function.Function;
import java.util.function.Predicate;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.SplitPane;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import javafx.scene.shape.Circle;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** The first screen: routes and jobs, the statements below them, and beside them what there is to say of the selected one. */
public final class OverviewView implements DashboardView<OverviewSnapshot> {
    /** With the command pane open in a small window, the routes get all the room that is left. */
    private static final double MIN_HEIGHT_FOR_STATEMENTS = 260;

    private static final String STATEMENTS_DIVIDER = "live.statements";
    private static final double ROUTES_SHARE = 0.6;
    private static final double ROW_PIXELS = 28;

    /** For a table's heading, and a gap below its last row. */
    private static final double SPARE_ROWS = 1.7;

    private final ViewContext context;
    private final TextField search = Widgets.field("overview-search", "Route, job or statement");
    private final Label missing = Widgets.label("", Styles.WARNING);
    private final OverviewTables tables = new OverviewTables();
    private final RowDetailsPane details;
    private final EmptyState quiet = new EmptyState(
            Feather.ACTIVITY,
            "No work seen yet",
            "Use the program, and its requests, jobs and busy threads will appear here. Threads shows what it is waiting for, and Names lists its plain events.");
    private final SplitPane lists = new SplitPane();
    private final Node statements = RememberedSplit.side(tables.statements.node());
    private final SplitPane split;
    private final BorderPane root = new BorderPane();

    /** Null until the user chooses a row. Until then, the details follow the first one. */
    private OverviewSnapshot.@Nullable Selection chosen;

    private boolean revealing;
    private boolean opening;

    public OverviewView(ViewContext context) {
        this.context = context;
        details = new RowDetailsPane(context);
        tables.routes.node().setPlaceholder(new EmptyState(Feather.SEARCH, "No route matches", "Shorten the search."));
        tables.routes.onSelect(this::chooseRoute);
        tables.statements.onSelect(this::chooseStatement);
        // A click on the row that is selected already must also keep it from changing.
        tables.routes.node().setOnMouseClicked(click -> chooseRoute());
        tables.routes.onOpen(row -> open());
        tables.statements.onOpen(row -> open());
        search.setPrefWidth(240);
        search.textProperty().addListener((text, before, after) -> context.refresh());

        lists.setOrientation(Orientation.VERTICAL);
        lists.setMinHeight(0);
        lists.getItems().add(RememberedSplit.side(tables.routes.node()));
        split = new SplitPane(new StackPane(lists), RememberedSplit.side(details));
        SplitPane.setResizableWithParent(split.getItems().get(1), false);
        context.layout().remember("live.details", split, 0.7);
        split.setVisible(false);
        root.setTop(new VBox(
                new FindingStrip(context),
                Widgets.bar(LiveSides.switchTo(context, true), search, missing, Widgets.spacer(), legend())));
        root.setCenter(new StackPane(quiet, split));
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, OverviewSnapshot> query() {
        Predicate<String> matches = NameSearch.of(search.getText());
        OverviewSnapshot.Selection wanted = chosen;
        return reader -> OverviewSnapshot.read(reader, matches, wanted);
    }

    @Override
    public void show(OverviewSnapshot snapshot) {
        quiet.setVisible(!snapshot.hasRows());
        split.setVisible(snapshot.hasRows());
        missing.setText(
                snapshot.ungroupedSpans() == 0
                        ? ""
                        : "Leaves out " + DisplayFormats.count(snapshot.ungroupedSpans(), "span") + " without detail");
        boolean cramped = lists.getHeight() > 0 && lists.getHeight() < MIN_HEIGHT_FOR_STATEMENTS;
        showStatements(!snapshot.statements().isEmpty() && !cramped);
        divide(snapshot);
        tables.show(snapshot, context.programStatus().get());
        if (snapshot.selection() instanceof OverviewSnapshot.OfWorkload row) {
            mark(tables.routes, row.workload(), tables.statements);
        } else if (snapshot.selection() instanceof OverviewSnapshot.OfStatement row) {
            mark(tables.statements, row.key(), tables.routes);
        }
        details.show(snapshot.details());
        if (details.isHover()) {
            // The user is about to click something about this row.
            chosen = snapshot.selection();
        }
        if (opening) {
            opening = false;
            details.open();
        }
    }

    @Override
    public void reveal(NavigationTarget place) {
        if (place instanceof NavigationTarget.Routes routes && routes.workload() != null) {
            chosen = new OverviewSnapshot.OfWorkload(routes.workload());
            revealing = true;
            search.clear();
        }
    }

    @Override
    public void find() {
        search.requestFocus();
    }

    private void chooseRoute() {
        RouteRow row = tables.routes.selected();
        if (row != null) {
            chosen = new OverviewSnapshot.OfWorkload(row.workload());
            context.refresh();
        }
    }

    private void chooseStatement() {
        StatementRow row = tables.statements.selected();
        if (row != null) {
            chosen = new OverviewSnapshot.OfStatement(row.stats().key());
            context.refresh();
        }
    }

    /** The details may still be those of the row before, so this waits for a snapshot. */
    private void open() {
        opening = true;
        context.refresh();
    }

    private void mark(KeyedTable<?> table, Object key, KeyedTable<?> other) {
        other.clearSelection();
        table.selectInPlace(key);
        if (revealing) {
            revealing = false;
            table.select(key);
        }
    }

    private void showStatements(boolean shown) {
        if (!shown) {
            lists.getItems().remove(statements);
        } else if (!lists.getItems().contains(statements)) {
            lists.getItems().add(statements);
            context.layout().remember(STATEMENTS_DIVIDER, lists, ROUTES_SHARE);
        }
    }

    /** Until the user drags the divider, a table with few rows leaves its spare room to the other. */
    private void divide(OverviewSnapshot snapshot) {
        boolean dragged = context.layout().number(STATEMENTS_DIVIDER, 0, 1, -1) >= 0;
        if (!dragged && lists.getItems().size() > 1 && lists.getHeight() > 0 && !lists.isPressed()) {
            double routes = (snapshot.routes().size() + SPARE_ROWS) * ROW_PIXELS / lists.getHeight();
            double rest = 1 - (snapshot.statements().size() + SPARE_ROWS) * ROW_PIXELS / lists.getHeight();
            lists.setDividerPosition(0, Math.min(routes, Math.max(ROUTES_SHARE, rest)));
        }
    }

    private static Node legend() {
        HBox legend = new HBox();
        legend.setId("time-legend");
        for (TimeKind kind : TimeKind.values()) {
            Circle dot = StateColors.dot();
            TimeBar.paint(dot, kind);
            Label label = Widgets.label(kind.id(), "muted");
            label.setGraphic(dot);
            legend.getChildren().add(label);
        }
        return legend;
    }
}
