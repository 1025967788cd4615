package dev.telltale.internal.ui.events;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.protocol.RecordKind;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.protocol.filter.FilterException;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DetailContent;
import dev.telltale.internal.ui.widget.DetailPane;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.RememberedSplit;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.SplitPane;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** The newest events. Selecting one or scrolling holds the list still, until the user follows the stream again. */
public final class EventsView implements DashboardView<EventsView.Snapshot> {
    private static final Set<String> NOT_IN_SUMMARY = Set.of("duration", "monotonic_time", "system_time", "stacktrace");

    private final ViewContext context;
    private final TextField names = Widgets.field("events-names", "Name or pattern");
    private final TextField where = Widgets.field("events-where", "Filter, such as duration > 10ms and sql ~ \"join\"");
    private final Label mistake = Widgets.paragraph("", "mistake");
    private final Label summary = Widgets.label("", "muted");
    private final Button follow = Widgets.button("Follow", Feather.ARROW_UP, this::follow);
    private final Button toSpan = Widgets.button("Show in trace", Feather.ALIGN_LEFT, this::showSpan);
    private final KeyedTable<EventRecord> table =
            new KeyedTable<>("events-table", "Events, newest first", event -> event);
    private final EmptyState empty = new EmptyState(Feather.LIST, "", "");
    private final DetailPane details;
    private final SplitPane split = new SplitPane();
    private final BorderPane root = new BorderPane();
    private EventSearchBuffer wanted = new EventSearchBuffer("", Filter.ALL);
    private boolean searchChanged = true;

    /**
     * The snapshot that was showing when the user paused. It is kept because the next one may have entirely different
     * events.
     */
    private boolean pausedHere;

    /** Only queries change this, and they run one at a time. */
    private volatile @Nullable EventSearchBuffer open;

    public record Snapshot(List<EventRecord> events, long untested, boolean any) {}

    public EventsView(ViewContext context) {
        this.context = context;
        table.text("Time", 112, event -> DisplayFormats.time(event.timeNanos()))
                .fixed()
                .styled(event -> "muted");
        table.text("Event", 220, EventRecord::name)
                .styled(event -> event.kind() == RecordKind.EXCEPTION ? Styles.DANGER : "");
        table.number("Duration", 92, EventRecord::durationNanos, EventsView::duration);
        table.text("Fields", 300, EventsView::summary).styled(event -> "muted");
        table.node().setPlaceholder(empty);
        table.onSelect(this::describe);
        table.onOpen(event -> showSpan());
        toSpan.getStyleClass().add(Styles.ACCENT);
        details = new DetailPane(
                context, new EmptyState(Feather.INFO, "No event selected", "Select one to see its fields."), toSpan);
        names.setPrefWidth(220);
        HBox.setHgrow(where, Priority.ALWAYS);
        names.textProperty().addListener((text, before, after) -> search());
        where.textProperty().addListener((text, before, after) -> search());
        mistake.setMaxWidth(Double.MAX_VALUE);
        summary.setMinWidth(Label.USE_PREF_SIZE);
        Widgets.showIf(mistake, false);
        Widgets.showIf(follow, false);
        root.setTop(new VBox(Widgets.bar(names, where, summary, follow), mistake));
        split.getItems().add(RememberedSplit.side(table.node()));
        root.setCenter(split);
        context.paused().addListener((paused, before, isPaused) -> pause(isPaused));
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, Snapshot> query() {
        EventSearchBuffer searchBuffer = wanted;
        boolean paused = context.paused().get();
        Model model = context.workspace().model();
        return reader -> {
            EventSearchBuffer last = open;
            if (last != searchBuffer) {
                searchBuffer.open(model, reader, last == null ? List.of() : last.events(reader, paused));
                if (last != null) {
                    last.close();
                }
                open = searchBuffer;
            }
            return new Snapshot(
                    searchBuffer.events(reader, paused),
                    searchBuffer.untested(paused),
                    model.totals().received() > 0);
        };
    }

    @Override
    public void show(Snapshot snapshot) {
        boolean held = !searchChanged && (pausedHere || table.selected() != null || table.isScrolled());
        if (!held) {
            table.update(snapshot.events());
            if (searchChanged) {
                table.node().scrollTo(0);
            }
            searchChanged = false;
            int size = snapshot.events().size();
            summary.setText((size == EventSearchBuffer.MAX_EVENTS ? "Newest " : "")
                    + DisplayFormats.count(size, "event")
                    + (snapshot.untested() == 0
                            ? ""
                            : ", " + DisplayFormats.count(snapshot.untested()) + " not searched"));
        }
        if (snapshot.any()) {
            empty.say("No event matches yet", "Those that do will appear as they happen.");
        } else {
            empty.say("No events yet", "Use the program, or trace one of its methods in the Methods view.");
        }
        describe();
    }

    @Override
    public void reveal(NavigationTarget place) {
        if (place instanceof NavigationTarget.Events events) {
            where.clear();
            names.setText(events.pattern());
            follow();
        }
    }

    @Override
    public void find() {
        names.requestFocus();
    }

    private void search() {
        try {
            wanted = new EventSearchBuffer(names.getText(), Filter.parse(where.getText()));
            mistake.setText("");
            follow();
        } catch (FilterException e) {
            mistake.setText("At character " + (e.position() + 1) + ": " + e.getMessage());
        }
        where.pseudoClassStateChanged(Styles.STATE_DANGER, !mistake.getText().isEmpty());
        Widgets.showIf(mistake, !mistake.getText().isEmpty());
    }

    private void pause(boolean paused) {
        pausedHere = paused && root.isVisible();
        EventSearchBuffer catching = open;
        if (!paused) {
            // A search that began during the pause missed the events between the start of the pause and its own start.
            wanted = wanted.again();
        } else if (catching != null) {
            catching.hold();
        }
    }

    private void follow() {
        searchChanged = true;
        table.node().getSelectionModel().clearSelection();
        context.refresh();
    }

    private void describe() {
        EventRecord event = table.selected();
        Widgets.showIf(follow, event != null || table.isScrolled());
        toSpan.setDisable(event == null || event.spanId() == 0);
        if (event == null) {
            split.getItems().remove(details);
            return;
        } else if (!split.getItems().contains(details)) {
            split.getItems().add(details);
            context.layout().remember("events.split", split, 0.66);
        }
        DetailContent sheet = new DetailContent()
                .title(event.name())
                .pair("Time", DisplayFormats.time(event.timeNanos()))
                .pair("Thread", event.thread())
                .pair("Program", event.source().toString())
                .pair("Span", Objects.requireNonNullElse(Ids.span(event.spanId()), ""))
                .link("Show in the registry", new NavigationTarget.Name(event.name()));
        if (!event.measurements().isEmpty() || !event.metadata().isEmpty()) {
            sheet.section("Fields").fields(event);
        }
        details.show(sheet);
    }

    private void showSpan() {
        EventRecord event = table.selected();
        if (event != null && event.spanId() != 0) {
            context.read(
                    reader -> reader.traceOf(event.spanId()),
                    trace -> trace.ifPresentOrElse(
                            found -> context.go(new NavigationTarget.Span(found, event.spanId())),
                            () -> context.host()
                                    .tell("That trace is no longer kept. Press Follow, and choose a newer event.")));
        }
    }

    private static String duration(EventRecord event) {
        return event.durationNanos() < 0 ? "" : DisplayFormats.duration(event.durationNanos());
    }

    private static String summary(EventRecord event) {
        return Stream.concat(event.measurements().entrySet().stream(), event.metadata().entrySet().stream())
                .filter(field -> !NOT_IN_SUMMARY.contains(field.getKey()))
                .map(field -> field.getKey() + "=" + DisplayFormats.field(field.getKey(), field.getValue()))
                .collect(Collectors.joining("  "));
    }
}
