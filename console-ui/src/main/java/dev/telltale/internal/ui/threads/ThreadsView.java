package dev.telltale.internal.ui.threads;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.reply.ThreadList;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DetailPane;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.EmptyState;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.ProgramChoice;
import dev.telltale.internal.ui.widget.RememberedSplit;
import dev.telltale.internal.ui.widget.SegmentedButtons;
import dev.telltale.internal.ui.widget.StateColors;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.SplitPane;
import javafx.scene.control.TextField;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.Region;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** A table of threads, above the selected one's stack and the charts of the JVM's heap, GC and CPU. */
public final class ThreadsView implements DashboardView<ThreadsSnapshot> {
    private static final String GROUPED = "Grouped";
    private static final String EACH = "Each thread";

    private final ViewContext context;
    private final ThreadPoller poller;
    private final TextField search = Widgets.field("threads-search", "Thread, span, state or method");
    private final SegmentedButtons grouping = new SegmentedButtons(GROUPED, EACH);
    private final Label deadlock = Widgets.label("", "pill", Styles.DANGER);
    private final Label summary = Widgets.label("", "muted");
    private final KeyedTable<ThreadRow> table = new KeyedTable<>("threads-table", "Threads", ThreadRow::key);
    private final List<KeyedTable<ThreadRow>.Column> liveColumns = new ArrayList<>();
    private final EmptyState empty = new EmptyState(Feather.CPU, "Looking for threads\u2026", "");
    private final CheckBox allFrames = new CheckBox("All frames");
    private final Button showTrace = Widgets.button("Show trace", Feather.ALIGN_LEFT, this::showTrace);
    private final UsageCharts charts = new UsageCharts();
    private final DetailPane details;
    private final BorderPane root = new BorderPane();
    private ThreadsSnapshot shown = new ThreadsSnapshot(Profile.EMPTY, null, true, "");

    /** The thread in the details. */
    private @Nullable ThreadSnapshot described;

    /** Until the user chooses a row, the selection moves to a deadlock, and away from idle threads. */
    private boolean chosen;

    public ThreadsView(ViewContext context) {
        this.context = context;
        ProgramChoice program = new ProgramChoice(context);
        poller = new ThreadPoller(context, program);
        program.onChange(() -> {
            if (!context.paused().get()) {
                poller.forget();
                context.refresh();
            }
        });
        // A list from an earlier visit is not the moment of the pause.
        context.paused().addListener((paused, before, isPaused) -> {
            if (isPaused && !root.isVisible()) {
                poller.forget();
            }
        });
        setUpTable();
        search.setPrefWidth(250);
        search.textProperty().addListener(text -> context.refresh());
        grouping.onChange(context::refresh);
        allFrames.setOnAction(event -> describe());
        Widgets.showIf(deadlock, false);
        deadlock.setMinWidth(Region.USE_PREF_SIZE);
        details = new DetailPane(
                context,
                new EmptyState(Feather.CPU, "No thread selected", "Select one to see its stack."),
                showTrace,
                allFrames);
        details.setId("threads-detail");
        SplitPane lower = RememberedSplit.beside(context.layout(), "threads.stack.split", 0.45, details, charts);
        root.setTop(Widgets.bar(search, grouping, program.node(), Widgets.spacer(), deadlock, summary));
        root.setCenter(RememberedSplit.above(context.layout(), "threads.split", 0.48, table.node(), lower));
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public Function<ModelReader, ThreadsSnapshot> query() {
        // Only the view that is showing is queried, so a hidden one asks nothing of the program.
        if (!(root.getScene() != null && root.getScene().getWindow() instanceof Stage stage && stage.isIconified())) {
            poller.poll();
        }
        ThreadList answer = poller.answer();
        boolean grouped = grouping.chosen().equals(GROUPED);
        String wanted = search.getText().strip().toLowerCase(Locale.ROOT);
        return reader -> new ThreadsSnapshot(reader.profile(), answer, grouped, wanted);
    }

    @Override
    public void show(ThreadsSnapshot snapshot) {
        shown = snapshot;
        liveColumns.forEach(column -> column.setVisible(snapshot.isAnswer || poller.canAsk()));
        table.update(snapshot.rows);
        summary.setText(snapshot.summary);
        deadlock.setText(DisplayFormats.count(snapshot.deadlocked(), "thread") + " in a deadlock");
        Widgets.showIf(deadlock, snapshot.deadlocked() > 0);
        charts.show(snapshot.seconds);
        explainEmpty();
        ThreadRow selected = table.selected();
        if (selected == null || (!chosen && isMoreNotable(snapshot.rows.get(0), selected))) {
            // When a chosen group is gone, the selection follows the thread that stood for it.
            snapshot.rows.stream()
                    .filter(row -> chosen && described != null && row.contains(described.id()))
                    .findFirst()
                    .or(() -> snapshot.rows.stream().findFirst())
                    .ifPresent(row -> table.selectInPlace(row.key()));
        }
        describe();
    }

    @Override
    public void reveal(NavigationTarget place) {
        search.clear();
        chosen = false;
        table.node().scrollTo(0);
    }

    @Override
    public void find() {
        search.requestFocus();
    }

    private static boolean isMoreNotable(ThreadRow first, ThreadRow selected) {
        return (first.thread().deadlock() && !selected.thread().deadlock())
                || (selected.group().isIdle() && !first.group().isIdle());
    }

    private void setUpTable() {
        table.text("Thread", 260, ThreadRow::name).styled(ThreadRow::tone);
        table.text("State", 190, row -> ThreadRow.state(row.thread()))
                .fixed()
                .styled(ThreadRow::tone)
                .graphic(
                        StateColors::dot,
                        (dot, row) -> StateColors.paint(dot, row.thread().activity()));
        liveColumns.add(table.number(
                        "CPU",
                        62,
                        row -> row.group().cpu(),
                        row -> ThreadRow.cpu(row.group().cpu()))
                .styled(ThreadRow::tone));
        liveColumns.add(table.text("Span", 150, row -> row.thread().span())
                .shortened(row -> ShortNames.alone(row.thread().span()))
                .styled(ThreadRow::tone));
        table.text("Line", 210, ThreadRow::line).styled(ThreadRow::tone);
        table.text("Held by", 230, ThreadRow::heldBy).styled(ThreadRow::tone);
        table.node().setPlaceholder(empty);
        table.node().addEventFilter(MouseEvent.MOUSE_PRESSED, press -> chosen = true);
        table.onSelect(() -> {
            chosen = true;
            describe();
        });
        table.onOpen(row -> {
            if (row.group().threads().size() > 1) {
                search.setText(row.group().name());
                grouping.choose(EACH);
            } else {
                showTrace();
            }
        });
    }

    /** Keeps to the same thread for as long as it is in the selected group. */
    private void describe() {
        ThreadRow row = table.selected();
        if (row == null) {
            described = null;
            details.show(null);
            return;
        }
        ThreadSnapshot thread = row.group().threads().stream()
                .filter(each -> described != null && each.id() == described.id())
                .findFirst()
                .orElse(row.thread());
        described = thread;
        showTrace.setDisable(thread.spanId() == 0);
        details.show(ThreadDetails.of(
                thread, row.group().threads().size() - 1, shown.holderOf(thread), allFrames.isSelected()));
    }

    private void showTrace() {
        long spanId = described == null ? 0 : described.spanId();
        if (spanId != 0) {
            context.read(
                    reader -> reader.traceOf(spanId),
                    found -> found.ifPresentOrElse(
                            trace -> context.go(new NavigationTarget.Span(trace, spanId)),
                            () -> context.host().tell("The trace of that span is not kept.")));
        }
    }

    private void explainEmpty() {
        String obstacle = context.programStatus().get().samplingObstacle();
        if (!shown.byId.isEmpty()) {
            empty.say("No thread matches", "Shorten the search.");
        } else if (!poller.refusal().isEmpty()) {
            empty.say(
                    "The program did not list its threads",
                    Text.escape(obstacle.isEmpty() ? poller.refusal() : obstacle));
        } else if (poller.canAsk()) {
            empty.say("Asking the program\u2026", "");
        } else if (context.paused().get()) {
            empty.say("No thread was at work at the pause", "Resume to list all threads.");
        } else {
            empty.say(
                    "No thread was sampled",
                    "Only a running program can list all its threads. Profile has any samples that were kept.");
        }
    }
}
