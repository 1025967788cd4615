package dev.telltale.internal.ui.window;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.compare.FindingChange;
import dev.telltale.internal.client.compare.RouteChange;
import dev.telltale.internal.client.compare.RunChanges;
import dev.telltale.internal.client.compare.RunHistory;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Restart;
import dev.telltale.internal.client.feed.RestartQuestion;
import dev.telltale.internal.client.feed.RestartSearch;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.settings.MutedFindings;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import javafx.beans.binding.Bindings;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/**
 * A band above the views. It asks which process is a program's restart, and then shows what has changed since the run before.
 * It takes no space until there has been a restart.
 */
final class RestartBar extends HBox {
    private static final int BRIEF_LINES = 3;
    private static final int MAX_LINES = 40;
    private static final int MAX_CHOICES = 4;
    private static final int FITTING_LINES = 10;
    private static final double MAX_HEIGHT = 200;

    private final Label heading = Widgets.label("", "heading");
    private final VBox lines = new VBox();
    private final ScrollPane scroll = new ScrollPane(lines);
    private final HBox choices = new HBox(6);
    private final Button more = new Button();
    private Content shown = Content.NONE;
    private boolean expanded;
    private boolean reading;
    private @Nullable Object dismissed;

    private record Row(String subject, String text, String style) {}

    /**
     * @param topic what a dismissal applies to: a restart, a question or a failure
     * @param brief how many of the rows are shown at first
     */
    private record Content(Object topic, String heading, List<Row> rows, int brief, List<Long> pids) {
        static final Content NONE = new Content("", "", List.of(), 0, List.of());
    }

    RestartBar() {
        setId("restart-bar");
        setFillHeight(false);

        scroll.setFitToWidth(true);
        scroll.setMaxHeight(MAX_HEIGHT);
        scroll.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
        scroll.setMinHeight(USE_PREF_SIZE);
        scroll.prefHeightProperty()
                .bind(Bindings.min(MAX_HEIGHT, lines.heightProperty().add(4)));
        HBox.setHgrow(scroll, Priority.ALWAYS);
        more.setId("restart-more");
        more.getStyleClass().addAll(Styles.SMALL, Styles.FLAT);
        more.setOnAction(click -> {
            expanded = !expanded;
            layOutRows();
        });
        List.<Region>of(heading, choices, more).forEach(part -> part.setMinWidth(USE_PREF_SIZE));
        getChildren()
                .addAll(
                        heading,
                        scroll,
                        choices,
                        more,
                        Widgets.iconButton("Hide until the next restart", Feather.X, this::dismiss));
        Widgets.showIf(this, false);
    }

    /** For a new context, whose predecessor will not deliver what it was reading. */
    void reset() {
        reading = false;
        expanded = false;
        dismissed = null;
        show(Content.NONE, pid -> {});
    }

    void update(ViewContext context) {
        if (!reading && !context.paused().get()) {
            reading = true;
            Workspace workspace = context.workspace();
            context.background(
                    () -> read(workspace, context.mutes()),
                    content -> {
                        reading = false;
                        show(content, workspace::chooseRestart);
                    },
                    failure -> context.host().fail(failure));
        }
    }

    private void dismiss() {
        dismissed = shown.topic();
        Widgets.showIf(this, false);
    }

    private void show(Content content, LongConsumer choose) {
        Widgets.showIf(this, !content.rows().isEmpty() && !content.topic().equals(dismissed));
        if (!content.pids().equals(shown.pids())) {
            choices.getChildren()
                    .setAll(content.pids().stream()
                            .map(pid -> Widgets.button("Watch " + pid, Feather.EYE, () -> choose.accept(pid)))
                            .toList());
        }
        if (!content.equals(shown)) {
            shown = content;
            heading.setText(content.heading());
            layOutRows();
        }
    }

    private void layOutRows() {
        List<Row> rows = shown.rows().subList(0, expanded ? shown.rows().size() : shown.brief());
        // The labels are used again, because making many of them would hold up the UI thread at each update.
        while (lines.getChildren().size() < rows.size()) {
            Label subject = Widgets.label("");
            subject.setMinWidth(USE_PREF_SIZE);
            subject.setMaxWidth(360);
            lines.getChildren().add(new HBox(6, subject, Widgets.label("")));
        }
        lines.getChildren().remove(rows.size(), lines.getChildren().size());
        for (int i = 0; i < rows.size(); i++) {
            List<Node> labels = ((HBox) lines.getChildren().get(i)).getChildren();
            Row row = rows.get(i);
            ((Label) labels.get(0)).setText(Text.escape(row.subject()));
            ((Label) labels.get(1)).setText(Text.escape(row.text()));
            Widgets.showIf(labels.get(0), !row.subject().isEmpty());
            Widgets.restyle(labels.get(0), "label", Styles.TEXT_BOLD);
            Widgets.restyle(labels.get(1), "label", row.style());
        }
        scroll.setVbarPolicy(
                rows.size() > FITTING_LINES ? ScrollPane.ScrollBarPolicy.ALWAYS : ScrollPane.ScrollBarPolicy.NEVER);
        more.setText(expanded ? "Show less" : "Show all");
        Widgets.showIf(more, shown.rows().size() > shown.brief());
    }

    /** Runs in the background. */
    private static Content read(Workspace workspace, MutedFindings mutes) {
        for (Feed feed : workspace.feeds()) {
            RestartQuestion question = feed.restartQuestion().orElse(null);
            if (question != null) {
                List<Long> pids = question.candidates().stream()
                        .map(RestartSearch.Candidate::pid)
                        .limit(MAX_CHOICES)
                        .toList();
                return new Content(
                        question, "Restarted?", List.of(new Row("", question.text(), Styles.WARNING)), 1, pids);
            } else if (!feed.restartFailure().isEmpty()) {
                String failure = feed.restartFailure();
                return new Content(failure, "Restarted", List.of(new Row("", failure, Styles.DANGER)), 1, List.of());
            }
        }
        RunHistory history = RunHistory.of(workspace);
        return history.lastRestart()
                .flatMap(restart -> history.recentComparison()
                        .map(comparison -> describe(restart, RunChanges.of(comparison, mutes.read()::hides))))
                .orElse(Content.NONE);
    }

    private static Content describe(Restart restart, RunChanges changes) {
        List<Row> rows = new ArrayList<>();
        restart.warnings().forEach(warning -> rows.add(new Row("", warning.replace("`", "\""), Styles.WARNING)));
        List<RouteChange> notable = changes.notableRoutes();
        List<RouteChange> changed =
                notable.stream().filter(RouteChange::isChanged).toList();
        List<Row> findings = changes.findings().stream()
                .filter(FindingChange::isChanged)
                .map(RestartBar::row)
                .toList();
        // The first lines hold both a route and a finding, if there are both.
        int firstRoutes = Math.min(changed.size(), BRIEF_LINES - Math.min(1, findings.size()));
        notable.subList(0, firstRoutes).forEach(route -> rows.add(row(route)));
        rows.addAll(findings);
        notable.subList(firstRoutes, notable.size()).forEach(route -> rows.add(row(route)));
        if (!changes.hasEnough()) {
            rows.add(new Row("", restart.text() + " Use it, and what has changed will appear here.", "muted"));
        } else if (rows.isEmpty()) {
            rows.add(new Row("", changes.rest(), "muted"));
        }
        int brief = Math.min(BRIEF_LINES, rows.size());
        for (RouteChange route : changed) {
            route.callChanges().stream()
                    .limit(BRIEF_LINES)
                    .forEach(call -> rows.add(new Row(name(route), call.sentence(), "muted")));
        }
        changes.findings().stream().filter(change -> !change.isChanged()).forEach(change -> rows.add(row(change)));
        changes.routes().stream().filter(route -> !notable.contains(route)).forEach(route -> rows.add(row(route)));
        return new Content(
                restart,
                "Since the restart",
                List.copyOf(rows.subList(0, Math.min(MAX_LINES, rows.size()))),
                brief,
                List.of());
    }

    private static Row row(RouteChange route) {
        return new Row(
                name(route),
                route.text(DisplayFormats::duration),
                route.isWorse() ? Styles.DANGER : route.isChanged() ? Styles.SUCCESS : "muted");
    }

    private static String name(RouteChange route) {
        return ShortNames.alone(route.workload().name()) + ":";
    }

    private static Row row(FindingChange change) {
        String style = switch (change.state()) {
            case GONE -> Styles.SUCCESS;
            case NEW -> Styles.DANGER;
            case REMAINS -> Styles.WARNING;
            case UNKNOWN -> "muted";
        };
        return new Row(change.state().label() + ":", change.text(), style);
    }
}
