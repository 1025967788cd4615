package dev.telltale.internal.ui.overview;

import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.chart.Histogram;
import dev.telltale.internal.ui.findings.WorkloadFindings;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** The selected route or statement: where its time goes, its findings, its histogram, and the ways to its traces. */
final class RowDetailsPane extends ScrollPane {
    private final ViewContext context;
    private final Label title = Widgets.paragraph("", "heading");
    private final Label summary = Widgets.paragraph("", "muted");
    private final Label statement = Widgets.paragraph("", "mono", "code");
    private final Label caption = Widgets.label("", "caption");
    private final Button slowest = button("Slowest", workload -> showTraces(workload, false));
    private final Button typical = button("Typical", this::showTypical);
    private final Button failed = button("Failed", workload -> showTraces(workload, true));
    private final Button profile = button("Profile", this::showProfile);
    private final HBox buttons = new HBox(6, slowest, typical, failed, profile);
    private final VBox links = new VBox();
    private final WorkloadFindings findings;
    private final Histogram histogram = new Histogram();
    private final VBox body;
    private @Nullable RowDetails shown;

    RowDetailsPane(ViewContext context) {
        this.context = context;
        findings = new WorkloadFindings(context);
        statement.setMaxWidth(Double.MAX_VALUE);
        histogram.setId("overview-histogram");
        histogram.setPrefHeight(140);
        VBox sheet = new VBox(title, summary, statement, buttons, findings, caption, links);
        sheet.getStyleClass().add("sheet");
        body = new VBox(sheet, histogram);
        body.setVisible(false);
        setId("overview-details");
        setContent(body);
        setFitToWidth(true);
        setHbarPolicy(ScrollBarPolicy.NEVER);
        setMinWidth(300);
    }

    void show(@Nullable RowDetails details) {
        if (details != null
                && shown != null
                && !(details.title() + details.statement()).equals(shown.title() + shown.statement())) {
            setVvalue(0);
        }
        shown = details;
        body.setVisible(details != null);
        if (details == null) {
            return;
        }
        Workload workload = details.workload();
        boolean own = workload != null && !workload.equals(Workload.OTHER);
        boolean traced = own && details.figures().count() > 0;
        title.setText(Text.escape(details.title()));
        summary.setText(details.summary());
        statement.setText(Text.escape(details.statement()));
        Widgets.showIf(statement, !details.statement().isEmpty());
        Widgets.showIf(buttons, own);
        List.of(slowest, typical, failed).forEach(button -> Widgets.showIf(button, traced));
        failed.setDisable(details.figures().errors() == 0);
        findings.show(workload);
        caption.setText(details.caption().toUpperCase(Locale.ROOT));
        Widgets.showIf(caption, !details.links().isEmpty());
        while (links.getChildren().size() < details.links().size()) {
            links.getChildren().add(new TimeLink(context));
        }
        for (int i = 0; i < links.getChildren().size(); i++) {
            ((TimeLink) links.getChildren().get(i))
                    .show(i < details.links().size() ? details.links().get(i) : null);
        }
        histogram.show(
                "Distribution",
                traced ? "Click a bar to see its traces" : "",
                details.histogram().stream()
                        .map(bucket -> bar(details.figures(), bucket, traced ? workload : null))
                        .toList());
        Widgets.showIf(histogram, !details.histogram().isEmpty());
    }

    /** Opens the slowest traces of the shown row, or what there is instead. */
    void open() {
        if (shown == null) {
            return;
        }
        if (shown.workload() == null) {
            shown.links().stream()
                    .map(RowDetails.Link::place)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .ifPresent(context::go);
        } else if (buttons.isVisible()) {
            (slowest.isVisible() ? slowest : profile).fire();
        }
    }

    private Histogram.Bar bar(StatsRow figures, RowHistory.Bucket bucket, @Nullable Workload workload) {
        return Histogram.Bar.of(
                figures,
                bucket,
                workload == null
                        ? null
                        : () -> context.go(
                                NavigationTarget.Traces.of(workload, bucket.fromNanos(), bucket.toNanos(), false)));
    }

    private void showTraces(Workload workload, boolean failedOnly) {
        context.go(NavigationTarget.Traces.of(workload, 0, Long.MAX_VALUE, failedOnly));
    }

    private void showProfile(Workload workload) {
        context.go(new NavigationTarget.Samples(workload, null));
    }

    /** Lists the retained trace that is nearest to the median, and below it those that are a little faster. */
    private void showTypical(Workload workload) {
        long median = shown == null ? 0 : shown.figures().p50Nanos();
        NavigationTarget.Traces all = NavigationTarget.Traces.of(workload, 0, Long.MAX_VALUE, false);
        context.read(
                reader -> reader.traces().stream()
                        .filter(trace -> !trace.running())
                        .flatMap(trace -> trace.spans().stream())
                        .filter(all::includes)
                        .map(SpanNode::durationNanos)
                        .min(Comparator.comparingLong(nanos -> Math.abs(nanos - median)))
                        .orElse(median),
                nearest -> context.go(NavigationTarget.Traces.of(workload, nearest * 3 / 4, nearest + 1, false)));
    }

    private Button button(String text, Consumer<Workload> action) {
        Button button = new Button(text);
        button.setId("overview-" + text.toLowerCase(Locale.ROOT));
        button.setMinWidth(USE_PREF_SIZE);
        button.setOnAction(event -> {
            if (shown != null && shown.workload() != null) {
                action.accept(shown.workload());
            }
        });
        return button;
    }
}
