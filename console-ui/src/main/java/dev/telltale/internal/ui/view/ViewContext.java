package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.settings.MutedFindings;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.application.Platform;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;

/** Gives the views of one workspace their snapshots, background work and navigation. Use it on the UI thread. */
public final class ViewContext implements AutoCloseable {
    private static final Duration PERIOD = Duration.millis(500);

    private final Workspace workspace;
    private final SavedLayout layout;
    private final MutedFindings mutes;
    private final ViewHost host;
    private final BooleanProperty paused = new SimpleBooleanProperty();
    private final ObjectProperty<@Nullable Baseline> baseline = new SimpleObjectProperty<>();
    private final ExecutorService workers = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "telltale-dashboard");
        thread.setDaemon(true);
        return thread;
    });
    private final Timeline timer = new Timeline(new KeyFrame(PERIOD, tick -> tick()));
    private final ReadOnlyObjectWrapper<ProgramStatus> programStatus = new ReadOnlyObjectWrapper<>(ProgramStatus.NONE);
    private final ProgramStatusReader statusReader;
    private Callable<ModelReader> modelReader = this::liveReader;
    private @Nullable DashboardView<?> showing;
    private boolean readingStatus;
    private boolean querying;
    private boolean refreshRequested;
    private boolean closed;

    public ViewContext(Workspace workspace, SavedLayout layout, MutedFindings mutes, ViewHost host) {
        this.workspace = workspace;
        this.layout = layout;
        this.mutes = mutes;
        this.host = host;
        statusReader = new ProgramStatusReader(workspace, mutes);
        paused.addListener((property, before, isPaused) -> setPaused(isPaused));
        readStatus();
        timer.setCycleCount(Animation.INDEFINITE);
        timer.play();
    }

    /** Its model may block, and ignores a pause. Views read it through {@link DashboardView#query} or {@link #read}. */
    public Workspace workspace() {
        return workspace;
    }

    public SavedLayout layout() {
        return layout;
    }

    /** It reads and writes a file, so use it in the background. */
    public MutedFindings mutes() {
        return mutes;
    }

    public ViewHost host() {
        return host;
    }

    /** While true, snapshots are taken only on {@link #refresh}, and show the moment at which it became true. */
    public BooleanProperty paused() {
        return paused;
    }

    /** Null while there is nothing to compare with. */
    public ObjectProperty<@Nullable Baseline> baseline() {
        return baseline;
    }

    /** Updated twice a second. During a pause, only the findings stay as they were. */
    public ReadOnlyObjectProperty<ProgramStatus> programStatus() {
        return programStatus.getReadOnlyProperty();
    }

    public void go(NavigationTarget place) {
        host.go(place);
    }

    /** Makes this the view that gets snapshots. */
    public void activate(DashboardView<?> view) {
        showing = view;
        refresh();
    }

    /** Takes a snapshot now, even during a pause. One in progress is discarded, because the controls have changed. */
    public void refresh() {
        refreshRequested = true;
        if (!querying && showing != null) {
            snapshot(showing);
        }
    }

    /** Reads from the same model as the views, live or paused, on a background thread. */
    public <T> void read(Function<ModelReader, T> question, Consumer<T> then) {
        Callable<ModelReader> source = modelReader;
        background(() -> question.apply(source.call()), then);
    }

    /** Runs slow work off the UI thread and hands its result back on it. A failure is shown to the user. */
    public <T> void background(Callable<T> work, Consumer<T> then) {
        background(work, then, host::fail);
    }

    public <T> void background(Callable<T> work, Consumer<T> then, Consumer<String> failed) {
        if (closed) {
            return;
        }
        workers.execute(() -> {
            try {
                T result = work.call();
                runOnUiThread(() -> then.accept(result));
            } catch (ClientException refused) {
                runOnUiThread(() -> failed.accept(String.valueOf(refused.getMessage())));
            } catch (Exception | VirtualMachineError unexpected) {
                runOnUiThread(() -> failed.accept("The dashboard could not do that: " + unexpected));
            }
        });
    }

    /**
     * Stops snapshots. Work in progress, such as a save, finishes, but its result is not shown. The caller closes the
     * workspace.
     */
    @Override
    public void close() {
        closed = true;
        timer.stop();
        workers.shutdown();
    }

    private LiveModelReader liveReader() {
        return new LiveModelReader(workspace.model());
    }

    private void setPaused(boolean isPaused) {
        if (isPaused && !closed) {
            FutureTask<ModelReader> pausedReader = new FutureTask<>(() -> new PausedModelReader(liveReader()));
            workers.execute(pausedReader);
            modelReader = pausedReader::get;
        } else {
            modelReader = this::liveReader;
        }
        refresh();
    }

    private void runOnUiThread(Runnable action) {
        Platform.runLater(() -> {
            if (!closed) {
                action.run();
            }
        });
    }

    private void readStatus() {
        if (!readingStatus) {
            readingStatus = true;
            boolean isPaused = paused.get();
            background(
                    () -> statusReader.read(isPaused),
                    read -> {
                        readingStatus = false;
                        programStatus.set(read);
                    },
                    message -> {
                        readingStatus = false;
                        host.fail(message);
                    });
        }
    }

    private void tick() {
        readStatus();
        if (!querying && showing != null && !(paused.get() && showing.pauses())) {
            snapshot(showing);
        }
    }

    private <S> void snapshot(DashboardView<S> view) {
        Function<ModelReader, S> query = view.query();
        Callable<ModelReader> source = modelReader;
        refreshRequested = false;
        querying = true;
        background(
                () -> query.apply(source.call()),
                snapshot -> {
                    querying = false;
                    if (refreshRequested) {
                        refresh();
                    } else {
                        view.show(snapshot);
                        host.updated();
                    }
                },
                message -> {
                    querying = false;
                    host.fail(message);
                });
    }
}
