package dev.telltale.internal.ui.spans.page;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.summary.CallGroup;
import dev.telltale.internal.client.summary.TraceFailure;
import dev.telltale.internal.client.summary.TraceSummary;
import dev.telltale.internal.ui.spans.flame.FlameItem;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DetailContent;
import dev.telltale.internal.ui.widget.DetailPane;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.EnumChooser;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.RememberedSplit;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.SplitPane;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** What stands below the graph: one section of the open trace's page, or the details of the selected box. */
public final class TracePage {
    private final ViewContext context;
    private final LongConsumer onShowSpan;
    private final EnumChooser<PageSection> sections =
            new EnumChooser<>("spans-show-", PageSection.SELECTION, PageSection::label, this::chosen);
    private final PageTables tables = new PageTables();
    private final Map<PageSection, KeyedTable<?>> tableOf = Map.of(
            PageSection.TIME,
            tables.time,
            PageSection.QUERIES,
            tables.queries,
            PageSection.CALLS,
            tables.calls,
            PageSection.LOGS,
            tables.logs,
            PageSection.EXCEPTIONS,
            tables.failures);
    private final Label note = Widgets.label("", "muted");
    private final CheckBox onlyWarnings = new CheckBox("Only warnings and errors");
    private final CheckBox allFrames = new CheckBox("All frames");
    private final Button showSpan = Widgets.button("Show in graph", Feather.CROSSHAIR, this::showSpan);
    private final HBox bar = Widgets.bar(sections.node, Widgets.spacer(), note, onlyWarnings, allFrames);
    private final StackPane tableStack = new StackPane();
    private final StackPane besideTable = new StackPane();
    private final StackPane wide = new StackPane();
    private final StackPane body = new StackPane();
    private final BorderPane root = new BorderPane(body);
    private final DetailPane details;
    private final SplitPane split;
    private Node selection = new Region();
    private @Nullable PageContent content;

    /** What the user chose last. It stays for the next trace, if that has any of it. */
    private @Nullable PageSection preferred;

    /** Counts the requests for details, so that a late answer is ignored. */
    private int requests;

    private @Nullable DetailContent described;

    /** @param onShowSpan called with the id of a span that the user wants to see in the graph */
    public TracePage(ViewContext context, LongConsumer onShowSpan) {
        this.context = context;
        this.onShowSpan = onShowSpan;
        showSpan.getStyleClass().add(Styles.FLAT);
        details = new DetailPane(context, new Region(), showSpan);
        details.setId("page-detail");
        for (PageSection section : PageSection.values()) {
            KeyedTable<?> table = tableOf.get(section);
            if (table != null) {
                table.onSelect(this::describe);
                table.onOpen(row -> showSpan());
            }
        }
        split = RememberedSplit.beside(context.layout(), "spans.page.split", 0.54, tableStack, besideTable);
        onlyWarnings.setOnAction(event -> showSection());
        allFrames.setOnAction(event -> describe());
        onlyWarnings.setMinWidth(Region.USE_PREF_SIZE);
        allFrames.setMinWidth(Region.USE_PREF_SIZE);
        root.setId("spans-page");
        root.setTop(bar);
        root.setMinSize(0, 80);
        body.setMinSize(0, 0);
        Widgets.showIf(bar, false);
    }

    /** Takes the details of the graph's selected box as one of its sections, and returns the page. */
    public Node around(Node selectionDetails) {
        selection = selectionDetails;
        body.getChildren().setAll(selection, split, wide);
        showSection();
        return root;
    }

    /** @param next null while the graph is not of one trace, which leaves only the details of the selected box */
    public void show(@Nullable PageContent next) {
        if (Objects.equals(next, content)) {
            // This lets the source pane notice an edit.
            details.show(described);
            return;
        }
        content = next;
        Widgets.showIf(bar, next != null);
        for (PageSection section : PageSection.values()) {
            int count = next == null ? -1 : next.count(section);
            sections.button(section).setText(section.label() + (count > 0 ? " " + DisplayFormats.count(count) : ""));
            sections.button(section).setDisable(count == 0);
        }
        if (next == null || next.count(sections.get()) == 0) {
            sections.set(PageSection.SELECTION);
        }
        if (next == null) {
            clearDetails();
        }
        showSection();
    }

    /** Shows the section that suits the item that a trace was opened with, unless the user has chosen one. */
    public void opened(FlameItem item) {
        PageContent page = content;
        if (page != null) {
            clearDetails();
            sections.set(preferred != null && page.count(preferred) != 0 ? preferred : page.sectionFor(item));
            showSection();
            SpanNode span = PageContent.spanOf(item);
            boolean queries = sections.get() == PageSection.QUERIES;
            CallGroup group = span == null
                    ? null
                    : PageContent.groupWith(queries ? page.summary.queries() : page.summary.remoteCalls(), span);
            if (group != null) {
                (queries ? tables.queries : tables.calls).select(PageTables.key(group));
            }
        }
    }

    /** For a box that the user has selected. */
    public void showSelection() {
        if (sections.get() != PageSection.SELECTION) {
            sections.set(PageSection.SELECTION);
            showSection();
        }
    }

    /** The next trace opens on the section that suits it, as when the user comes from a finding. */
    public void forgetChoice() {
        preferred = null;
    }

    private void chosen() {
        preferred = sections.get();
        clearDetails();
        showSection();
    }

    /** The next details come from the background. Until then, those of another trace or section would mislead. */
    private void clearDetails() {
        described = null;
        details.show(null);
    }

    /** Only the table that is showing is filled, and each joins the scene when it is first needed. */
    private void showSection() {
        PageSection section = sections.get();
        PageContent page = content;
        KeyedTable<?> table = tableOf.get(section);
        selection.setVisible(table == null);

        Widgets.showIf(onlyWarnings, section == PageSection.LOGS);
        Widgets.showIf(allFrames, section == PageSection.EXCEPTIONS);
        note.setText(page == null ? "" : note(section, page.summary));
        if (table == null || page == null) {
            split.setVisible(false);
            wide.setVisible(false);
            return;
        }
        if (table.node().getParent() == null) {
            tableStack.getChildren().add(table.node());
        }
        tableStack.getChildren().forEach(node -> node.setVisible(node.equals(table.node())));
        TraceSummary summary = page.summary;
        switch (section) {
            case TIME ->
                tables.time.update(limited(summary.time()).stream()
                        .map(part -> new PageTables.TimeRow(part, summary.share(part)))
                        .toList());
            case QUERIES -> tables.queries.update(limited(summary.queries()));
            case CALLS -> tables.calls.update(limited(summary.remoteCalls()));
            case LOGS -> tables.logs.update(onlyWarnings.isSelected() ? page.warnings : page.logs);
            case EXCEPTIONS -> tables.failures.update(summary.failures());
            case SELECTION -> {}
        }
        // A list of one exception would only take room from its stack trace.
        boolean alone = section == PageSection.EXCEPTIONS && summary.failures().size() == 1;
        StackPane holder = alone ? wide : besideTable;
        if (!holder.equals(details.getParent())) {
            holder.getChildren().setAll(details);
        }
        split.setVisible(!alone);
        wide.setVisible(alone);
        table.selectFirstIfNone();
        describe();
    }

    private void describe() {
        int request = ++requests;
        PageContent page = content;
        KeyedTable<?> table = tableOf.get(sections.get());
        Object row = table == null ? null : table.selected();
        boolean whole = allFrames.isSelected();
        if (page == null || row == null) {
            clearDetails();
            return;
        }
        context.background(() -> detailsOf(row, page, whole), next -> {
            if (request == requests) {
                described = next;
                details.show(next);
            }
        });
    }

    private static DetailContent detailsOf(Object row, PageContent page, boolean allFrames) {
        if (row instanceof PageTables.TimeRow time) {
            return PageDetails.of(time.part(), page);
        } else if (row instanceof CallGroup group) {
            return PageDetails.of(group, page);
        }
        return row instanceof TraceFailure failure
                ? PageDetails.of(failure, page, allFrames)
                : PageDetails.of((PageContent.LogRow) row, page);
    }

    private void showSpan() {
        KeyedTable<?> table = tableOf.get(sections.get());
        Object row = table == null ? null : table.selected();
        if (row instanceof PageTables.TimeRow time) {
            onShowSpan.accept(time.part().span().id());
        } else if (row instanceof CallGroup group) {
            onShowSpan.accept(group.slowest().id());
        } else if (row instanceof TraceFailure failure) {
            onShowSpan.accept(failure.span().id());
        } else if (row instanceof PageContent.LogRow log) {
            onShowSpan.accept(log.line().span().id());
        }
    }

    private static String note(PageSection section, TraceSummary summary) {
        int rows = switch (section) {
            case TIME -> summary.time().size();
            case QUERIES -> summary.queries().size();
            case CALLS -> summary.remoteCalls().size();
            case LOGS -> summary.logs().size();
            case EXCEPTIONS, SELECTION -> 0;
        };
        if (summary.tooLarge()) {
            return "Too many spans to sum up";
        } else if (rows > PageContent.MAX_ROWS) {
            return "The first " + DisplayFormats.count(PageContent.MAX_ROWS, "row");
        } else if (section == PageSection.LOGS && summary.omittedEvents() > 0) {
            return DisplayFormats.count(summary.omittedEvents(), "event") + " not kept";
        }
        return section == PageSection.TIME && summary.backgroundSpans() > 0
                ? "Without " + DisplayFormats.count(summary.backgroundSpans(), "span") + " that it did not wait for"
                : "";
    }

    private static <T> List<T> limited(List<T> rows) {
        return rows.subList(0, Math.min(rows.size(), PageContent.MAX_ROWS));
    }
}
