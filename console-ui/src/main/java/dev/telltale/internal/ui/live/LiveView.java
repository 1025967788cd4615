package dev.telltale.internal.ui.live;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.ui.chart.Sparkline;
import dev.telltale.internal.ui.findings.FindingStrip;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.NameSearch;
import dev.telltale.internal.ui.widget.RememberedSplit;
import dev.telltale.internal.ui.widget.SegmentedButtons;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import javafx.application.Platform;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.SplitPane;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/**
 * A table of span prefixes and plain events, with the largest total time first. The selected row's charts are below it.
 */
public final class LiveView implements DashboardView<LiveView.Snapshot> {
    private static final double MIN_HEIGHT_FOR_CHARTS = 300;

    private final ViewContext context;
    private final TextField search = Widgets.field("live-search", "Name or pattern");
    private final SegmentedButtons which = new SegmentedButtons("All", "Spans", "Plain events");
    private final Label summary = Widgets.label("", "muted");
    private final KeyedTable<StatsRow> table = new KeyedTable<>(
            "live-table", "Rates and latencies", row -> new NavigationTarget.Figures(row.name(), row.span()));
    private final RowCharts charts;
    private final EmptyState quiet = new EmptyState(
            Feather.ACTIVITY,
            "No events yet",
            "Use the program, and its events will appear here. Profile and Threads show what it does without any spans,"
                    + " and in Methods you can trace any method.");
    private final EmptyState unselected = new EmptyState(Feather.BAR_CHART_2, "", "");
    private final SplitPane split = new SplitPane();
    private final BorderPane root = new BorderPane();
    private List<StatsRow> rows = List.of();
    private ShortNames shortNames = ShortNames.among(List.of());
    private NavigationTarget.@Nullable Figures pendingSelection;

    public record Snapshot(
            List<StatsRow> rows,
            ShortNames shortNames,
            @Nullable RowHistory detail,
            String description) {}

    public LiveView(ViewContext context) {
        this.context = context;
        addColumns();
        table.node().setPlaceholder(new EmptyState(Feather.SEARCH, "No name matches", "Shorten the search."));
        table.onSelect(context::refresh);
        table.onOpen(row -> context.go(
                row.span() ? NavigationTarget.Traces.of(row.name()) : new NavigationTarget.Events(row.name())));
        search.setPrefWidth(280);
        search.textProperty().addListener((text, before, after) -> list());
        which.onChange(this::list);
        charts = new RowCharts(context);
        charts.setVisible(false);
        Node lower = new StackPane(unselected, charts);
        split.setOrientation(Orientation.VERTICAL);
        split.setMinHeight(0);
        split.getItems().add(RememberedSplit.side(table.node()));
        fit(lower, MIN_HEIGHT_FOR_CHARTS);
        split.heightProperty()
                .addListener((height, before, after) -> Platform.runLater(() -> fit(lower, split.getHeight())));
        split.setVisible(false);
        root.setTop(new VBox(
                new FindingStrip(context),
                Widgets.bar(LiveSides.switchTo(context, false), search, which, Widgets.spacer(), summary)));
        root.setCenter(new StackPane(quiet, split));
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, Snapshot> query() {
        StatsRow selected = table.selected();

        return reader -> {
            List<StatsRow> seen = reader.rows().stream()
                    .filter(row -> row.count() > 0)
                    .sorted(StatsRow.HEAVIEST_FIRST)
                    .toList();
            ShortNames names =
                    ShortNames.among(seen.stream().map(StatsRow::name).toList());
            if (selected == null) {
                return new Snapshot(seen, names, null, "");
            }
            return new Snapshot(
                    seen,
                    names,
                    reader.detail(selected.name(), selected.span()).orElse(null),
                    reader.name(selected.name() + (selected.span() ? Names.STOP : ""))
                            .map(NameInfo::description)
                            .orElse(""));
        };
    }

    @Override
    public void show(Snapshot snapshot) {
        rows = snapshot.rows();
        shortNames = snapshot.shortNames();
        quiet.setVisible(rows.isEmpty());
        split.setVisible(!rows.isEmpty());
        if (snapshot.detail() != null) {
            charts.show(snapshot.detail(), snapshot.description());
        }
        charts.setVisible(snapshot.detail() != null);
        unselected.setVisible(snapshot.detail() == null);
        if (context.paused().get() && table.selected() != null) {
            unselected.say("No charts for this row", "A pause holds those of the heaviest rows. Resume to see them.");
        } else {
            unselected.say("No row selected", "Select one to see its charts.");
        }
        list();
        if (pendingSelection != null) {
            table.select(pendingSelection);
            pendingSelection = null;
        }
    }

    @Override
    public void reveal(NavigationTarget place) {
        if (place instanceof NavigationTarget.Figures figures && !figures.name().isEmpty()) {
            search.clear();
            which.choose("All");
            pendingSelection = figures;
        }
    }

    @Override
    public void find() {
        search.requestFocus();
    }

    /** With the command pane open in a small window, the table gets all the room that is left. */
    private void fit(Node lower, double height) {
        if (height < MIN_HEIGHT_FOR_CHARTS) {
            split.getItems().remove(lower);
        } else if (!split.getItems().contains(lower)) {
            split.getItems().add(lower);
            context.layout().remember("live.split", split, 0.54);
        }
    }

    private void list() {
        Predicate<String> matches = NameSearch.of(search.getText());
        String kind = which.chosen();
        List<StatsRow> listed = rows.stream()
                .filter(row -> (kind.equals("All") || row.span() == kind.equals("Spans")) && matches.test(row.name()))
                .toList();
        table.update(listed);
        table.selectFirstIfNone();
        summary.setText((listed.size() == rows.size() ? "" : DisplayFormats.count(listed.size()) + " of ")
                + DisplayFormats.count(rows.size(), "name"));
    }

    private void addColumns() {
        table.text("Name", 260, StatsRow::name)
                .shortened(row -> shortNames.of(row.name()))
                .graphic(FontIcon::new, (icon, row) -> icon.setIconCode(row.span() ? Feather.CLOCK : Feather.ZAP));
        table.number("Last 30 s", 134, StatsRow::rate, row -> "")
                .graphic(Sparkline::new, (line, row) -> line.show(row.spark()));
        table.number("Rate", 92, StatsRow::rate, row -> DisplayFormats.compact(row.rate()) + "/s");
        table.number("Count", 108, StatsRow::count, row -> DisplayFormats.count(row.count()));
        table.number("p50", 88, StatsRow::p50Nanos, row -> DisplayFormats.duration(row.p50Nanos()));
        table.number("p99", 88, StatsRow::p99Nanos, row -> DisplayFormats.duration(row.p99Nanos()));
        table.number("Max", 88, StatsRow::maxNanos, row -> DisplayFormats.duration(row.maxNanos()));
        table.number("Total", 88, StatsRow::totalNanos, row -> DisplayFormats.duration(row.totalNanos()));
        table.number(
                        "Errors",
                        96,
                        StatsRow::errors,
                        row -> row.errors() == 0 ? DisplayFormats.NONE : DisplayFormats.count(row.errors()))
                .styled(row -> row.errors() == 0 ? "muted" : Styles.DANGER);
    }
}
