package dev.telltale.internal.ui.window;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.AutoInstrumentation;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.settings.MutedFindings;
import dev.telltale.internal.client.source.SourceFinder;
import dev.telltale.internal.ui.view.Baseline;
import dev.telltale.internal.ui.view.DashboardView;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ProgramStatus;
import dev.telltale.internal.ui.view.SavedLayout;
import dev.telltale.internal.ui.view.Theme;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.view.ViewHost;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javafx.application.Platform;
import javafx.scene.Scene;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;

/** The dashboard in a stage. It owns the workspace that it shows. Use it on the UI thread. */
public final class MainWindow implements ViewHost, AutoCloseable {
    private final Stage stage;
    private final Scene scene;
    private final ProgramDiscovery discovery;
    private final SavedLayout layout;
    private final MutedFindings mutes;
    private final TargetSwitcher targets;
    private final FileActions files;
    private final Header header;
    private final CommandDrawer drawer;
    private final Tabs tabs = new Tabs(this::showTab);
    private final ViewStack content = new ViewStack();
    private final StatusBar status = new StatusBar();
    private final Toast toast = new Toast();
    private final RestartBar restartBar = new RestartBar();
    private final SourceFinder sources = new SourceFinder();
    private final Set<Feed> feedsWarnedAbout = new HashSet<>();
    private ViewContext context;
    private ViewCache views;

    /** The model that the views were built for. A restart brings a new one. */
    private Model model;

    private Theme theme;
    private Page page = Page.LIVE;
    private Page lastPage = Page.LIVE;

    /** The side of Live that was shown last. */
    private Page liveSide = Page.LIVE;

    private @Nullable ProgramPicker picker;
    private boolean preparing;
    private AutoInstrumentation.@Nullable Policy policy;
    private @Nullable StartupSetup setup;

    /** Whether another view has been shown since the workspace opened. */
    private boolean navigated;

    public MainWindow(
            Stage stage,
            ProgramDiscovery discovery,
            SavedLayout layout,
            MutedFindings mutes,
            FileDialogs dialogs,
            OpenWorkspace opened) {
        this.stage = stage;
        this.discovery = discovery;
        this.layout = layout;
        this.mutes = mutes;
        context = new ViewContext(opened.workspace(), layout, mutes, this);
        views = new ViewCache(opened, context);
        model = opened.workspace().model();
        targets = new TargetSwitcher(this, discovery);
        files = new FileActions(this, targets, dialogs);
        drawer = new CommandDrawer(content, layout, discovery, this::connected);
        BorderPane frame = new BorderPane(drawer);
        StackPane root = new StackPane(frame, toast);
        scene = WindowPlacement.scene(root, layout);
        header = new Header(scene, this, targets, files);
        frame.setTop(new VBox(header, tabs, restartBar));
        frame.setBottom(status);
        files.acceptDrops(root);
        root.addEventFilter(
                KeyEvent.KEY_PRESSED, key -> toast.setVisible(toast.isVisible() && key.getCode() != KeyCode.ESCAPE));
        theme = Theme.of(layout);
        theme.apply(scene);
        scene.getStylesheets()
                .addAll(
                        Theme.stylesheet(MainWindow.class, "window.css"),
                        Theme.stylesheet(MainWindow.class, "views.css"));
        stage.setScene(scene);
        resetForWorkspace(false);
        if (layout.flag("commands", false)) {
            drawer.open();
        }
    }

    @Override
    public void go(NavigationTarget place) {
        showPage(Page.showing(place));
        views.get(page).reveal(place);
        context.refresh();
    }

    @Override
    public SourceFinder sources() {
        return sources;
    }

    @Override
    public void tell(String message) {
        toast.show(message, false);
    }

    @Override
    public void fail(String message) {
        toast.show(message, true);
    }

    @Override
    public void chooseBaseline() {
        files.compare();
    }

    @Override
    public void showCommands() {
        drawer.open();
    }

    @Override
    public void updated() {
        content.passFocus();
    }

    @Override
    public void close() {
        content.clear();
        drawer.close();
        context.close();
        context.workspace().close();
    }

    public ViewContext context() {
        return context;
    }

    /** From now on, sets up each program that is opened so that it has something to show. */
    public void setUpPrograms(AutoInstrumentation.Policy newPolicy) {
        policy = newPolicy;
        if (newPolicy == AutoInstrumentation.Policy.NEVER) {
            drawer.forbidInstrumenting();
        }
        setup = new StartupSetup(context, newPolicy, better -> {
            if (!navigated && picker == null && page == Page.LIVE) {
                showPage(better);
            }
        });
        setup.update(context.programStatus().get());
    }

    /** Builds the views that have not been visited yet, in idle frames. */
    void prepareViews() {
        preparing = true;
        for (Page each : Page.values()) {
            content.whenIdle(() -> {
                if (isConnected()) {
                    content.prepare(views.get(each).node());
                }
            });
        }
    }

    /** Shows another workspace, and closes the previous one. */
    void show(OpenWorkspace opened) {
        show(opened, false);
    }

    /**
     * Like {@link ViewContext#background}, but one task at a time, with a text and a progress bar in the status bar.
     */
    <T> void work(String progressText, Callable<T> work, Consumer<T> then, Consumer<String> failed) {
        if (status.isBusy()) {
            failed.accept("Another program or file is still being opened or written. Try again when that is done.");
            return;
        }
        status.busy(progressText);
        context.background(
                work,
                result -> {
                    status.idle();
                    then.accept(result);
                },
                refusal -> {
                    status.idle();
                    failed.accept(refusal);
                });
    }

    void compareWith(Baseline baseline) {
        showPage(Page.SPANS);
        context.baseline().set(baseline);
    }

    void showTab(Page tab) {
        showPage(tab == Page.LIVE ? liveSide : tab);
    }

    void showPage(Page next) {
        if (!isConnected()) {
            return;
        }
        navigated |= next != page;
        lastPage = next == page ? lastPage : page;
        page = next;
        if (picker != null) {
            content.remove(picker.node());
            picker = null;
        }
        liveSide = next.tab() == Page.LIVE ? next : liveSide;
        tabs.mark(next.tab());
        showView(views.get(next));
    }

    void back() {
        showPage(picker == null ? lastPage : page);
    }

    void find() {
        // The search box must exist now, or the next keys would be lost.
        content.finishNow();
        (picker == null ? views.get(page) : picker).find();
    }

    void leavePicker() {
        showPage(page);
    }

    void togglePicker() {
        if (picker != null) {
            leavePicker();
            return;
        }
        ProgramPicker shown = new ProgramPicker(context, discovery, targets, files::open);
        picker = shown;
        tabs.mark(null);
        showView(shown);
    }

    boolean canPause() {
        return context.workspace().feeds().stream()
                .anyMatch(feed -> feed.target().isLive());
    }

    void togglePause() {
        context.paused().set(!context.paused().get() && canPause());
    }

    void toggleCommands() {
        drawer.toggle();
    }

    void toggleTheme() {
        theme = theme == Theme.DARK ? Theme.LIGHT : Theme.DARK;
        content.deferHiddenViews();
        theme.apply(scene);
        layout.put("theme", theme.key());
    }

    private boolean isConnected() {
        return !context.workspace().feeds().isEmpty();
    }

    private void connected(Workspace workspace) {
        OpenWorkspace opened = OpenWorkspace.adopt(workspace);
        Platform.runLater(() -> show(opened, true));
    }

    private void show(OpenWorkspace opened, boolean byCommand) {
        Workspace old = context.workspace();
        context.close();
        context = new ViewContext(opened.workspace(), layout, mutes, this);
        views = new ViewCache(opened, context);
        model = opened.workspace().model();
        context.background(
                () -> {
                    old.close();
                    return old;
                },
                closed -> {});
        resetForWorkspace(byCommand);
        if (preparing) {
            prepareViews();
        }
    }

    /** Builds the views again for the model of a new run, so that nothing of the run before stays in them. */
    private void showNewRun() {
        Workspace workspace = context.workspace();
        Baseline baseline = context.baseline().get();
        model = workspace.model();
        context.close();
        context = new ViewContext(workspace, layout, mutes, this);
        context.baseline().set(baseline);
        views = new ViewCache(OpenWorkspace.adopt(workspace), context);
        content.clear();
        if (policy != null) {
            setup = new StartupSetup(context, policy, better -> {});
            setup.skip(workspace.feeds());
        }
        status.idle();
        followContext();
        if (preparing) {
            prepareViews();
        }
    }

    private void resetForWorkspace(boolean byCommand) {
        content.clear();
        feedsWarnedAbout.clear();
        navigated = false;
        if (policy != null) {
            setUpPrograms(policy);
        }

        status.idle();
        toast.setVisible(false);
        drawer.use(context.workspace(), byCommand);
        followContext();
    }

    private void followContext() {
        restartBar.reset();
        // Not only when the status changes: it stays the same while the program is gone.
        context.programStatus().addListener(read -> restartBar.update(context));
        context.programStatus().addListener((programStatus, before, after) -> show(after));
        show(context.programStatus().get());
        context.paused().addListener((paused, before, after) -> showPaused());
        showPaused();
        Widgets.showIf(tabs, isConnected());
        picker = null;
        if (isConnected()) {
            showPage(page);
        } else {
            togglePicker();
        }
    }

    private void showView(DashboardView<?> view) {
        toast.hideNotice();
        content.show(view.node(), () -> context.activate(view));
    }

    private void showPaused() {
        header.showPaused(context.paused().get());
        status.showPaused(context.paused().get());
    }

    private void show(ProgramStatus programStatus) {
        if (!model.equals(context.workspace().model()) && !context.paused().get() && !status.isBusy()) {
            showNewRun();
            return;
        }

        header.show(programStatus);
        status.show(programStatus);
        tabs.count(programStatus.findings().size());
        if (setup != null) {
            setup.update(programStatus);
        }
        String names = programStatus.watched().stream()
                .map(ProgramStatus.Watched::label)
                .collect(Collectors.joining(" + "));
        stage.setTitle(names.isEmpty() ? "Telltale" : names + " – Telltale");
        for (ProgramStatus.Watched each : programStatus.watched()) {
            boolean warns =
                    !each.feed().target().isLive() && !each.status().message().isEmpty();
            if (warns && feedsWarnedAbout.add(each.feed())) {
                fail(each.status().message());
            } else if (!each.status().caveats().isEmpty() && feedsWarnedAbout.add(each.feed())) {
                tell(each.status().caveats());
            }
        }
    }
}
