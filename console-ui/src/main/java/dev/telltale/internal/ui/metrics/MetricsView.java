package dev.telltale.internal.ui.metrics;

import dev.telltale.internal.client.reply.MetricInfo;
import dev.telltale.internal.client.request.MetricProtocol;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.NameSearch;
import dev.telltale.internal.ui.widget.ProgramChoice;
import dev.telltale.internal.ui.widget.RememberedSplit;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** A program's metrics beside the selected one, and the buttons that define and report them. */
public final class MetricsView implements DashboardView<List<MetricInfo>> {
    private final ProgramChoice program;
    private final TextField search = Widgets.field("metrics-search", "Name or pattern");
    private final KeyedTable<MetricInfo> table = new KeyedTable<>("metrics-table", "Metrics", MetricInfo::name);
    private final Button remove = Widgets.button("Remove", Feather.X, this::remove);
    private final EmptyState empty = new EmptyState(Feather.PIE_CHART, "No metrics yet", "");
    private final MetricPane pane;
    private final Node split;
    private final BorderPane root = new BorderPane();
    private List<MetricInfo> metrics = List.of();
    private @Nullable String pendingSelection;

    public MetricsView(ViewContext context, MetricHistory history) {
        program = new ProgramChoice(context);
        program.onChange(context::refresh);
        pane = new MetricPane(history, remove);
        table.text("Metric", 200, MetricInfo::name);
        table.text("Type", 100, metric -> metric.type().replace('_', ' '))
                .fixed()
                .styled(metric -> "muted");
        table.number(
                "Value",
                96,
                MetricLabels::headline,
                metric -> MetricLabels.format(metric, MetricLabels.headline(metric)));
        table.node().setPlaceholder(new EmptyState(Feather.SEARCH, "No metric matches", "Shorten the search."));
        table.onSelect(this::describe);
        Button define = Widgets.button(
                "Define a metric…",
                Feather.PLUS,
                () -> MetricForms.define(context, program, root, name -> {
                    pendingSelection = name;
                    search.clear();
                }));
        Button report =
                Widgets.button("Start a reporter…", Feather.SEND, () -> MetricForms.report(context, program, root));
        for (Button button : List.of(define, report, remove)) {
            button.disableProperty().bind(program.running().not());
        }
        search.setPrefWidth(280);
        search.textProperty().addListener((text, before, after) -> list());
        split = RememberedSplit.beside(context.layout(), "metrics.split", 0.4, table.node(), pane);
        root.setTop(Widgets.bar(program.node(), search, Widgets.spacer(), report, define));
        root.setCenter(new StackPane(empty, split));
        list();
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, List<MetricInfo>> query() {
        return program.state(MetricProtocol.STATE);
    }

    @Override
    public void show(List<MetricInfo> state) {
        metrics = state;
        list();
    }

    @Override
    public void find() {
        search.requestFocus();
    }

    private void list() {
        Predicate<String> matches = NameSearch.of(search.getText());
        table.update(
                metrics.stream().filter(metric -> matches.test(metric.name())).toList());
        if (pendingSelection != null && table.select(pendingSelection)) {
            pendingSelection = null;
        }
        table.selectFirstIfNone();
        empty.say(
                "No metrics",
                program.running().get()
                        ? "A metric is a counter, sum, last value, summary or distribution that the program keeps, split by"
                                + " tags. Define one with the button above: the program needs no change."
                        : "Metrics are kept by a running program. Choose one from the menu at the top.");
        empty.setVisible(metrics.isEmpty());
        split.setVisible(!metrics.isEmpty());
        describe();
    }

    private void describe() {
        MetricInfo metric = table.selected();
        pane.setVisible(metric != null);
        if (metric != null) {
            Widgets.showIf(remove, metric.madeByConsole());
            pane.show(program.source(), metric);
        }
    }

    private void remove() {
        MetricInfo metric = table.selected();
        if (metric != null) {
            program.send(MetricProtocol.remove(metric.name()), reply -> {});
        }
    }
}
