package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Workspace;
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

/** What the views of one workspace are given: snapshots, background work and navigation. Use it on the UI thread. */
public final class ViewContext implements AutoCloseable {
    private static final Duration PERIOD = Duration.millis(500);

    private final Workspace workspace;
    private final SavedLayout layout;
    private final ViewHost host;
    private final BooleanProperty paused = new SimpleBooleanProperty();
    private final ObjectProperty<@Nullable Baseline> baseline = new SimpleObjectProperty<>();
    private final ExecutorService workers = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "telltale-dashboard");
        thread.setDaemon(true);
        return thread;
    });
    private final Timeline clock = new Timeline(new KeyFrame(PERIOD, tick -> tick()));
    private final ReadOnlyObjectWrapper<ProgramStatus> vitals = new ReadOnlyObjectWrapper<>(ProgramStatus.NONE);
    private final ProgramStatusReader vitalsReader;
    private Callable<ModelReader> readings = this::present;
    private @Nullable DashboardView<?> showing;
    private boolean readingVitals;
    private boolean querying;
    private boolean wanted;
    private boolean closed;

    public ViewContext(Workspace workspace, SavedLayout layout, ViewHost host) {
        this.workspace = workspace;
        this.layout = layout;
        this.host = host;
        vitalsReader = new ProgramStatusReader(workspace);
        paused.addListener((property, before, isPaused) -> hold(isPaused));
        readVitals();
        clock.setCycleCount(Animation.INDEFINITE);
        clock.play();
    }

    /** Its model may block, and knows of no pause. Views ask through {@link DashboardView#query} or {@link #read}. */
    public Workspace workspace() {
        return workspace;
    }

    public SavedLayout layout() {
        return layout;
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

    /** Renewed twice a second, paused or not, though a pause holds the findings. */
    public ReadOnlyObjectProperty<ProgramStatus> vitals() {
        return vitals.getReadOnlyProperty();
    }

    public void go(NavigationTarget place) {
        host.go(place);
    }

    /** Makes this the view that gets snapshots. */
    public void activate(DashboardView<?> view) {
        showing = view;
        refresh();
    }

    /** Takes a snapshot now, paused or not. One that is under way is thrown away, since the controls have changed. */
    public void refresh() {
        wanted = true;
        if (!querying && showing != null) {
            snapshot(showing);
        }
    }

    /** Asks one question of what the views are showing, off the UI thread. */
    public <T> void read(Function<ModelReader, T> question, Consumer<T> then) {
        Callable<ModelReader> source = readings;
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
                later(() -> then.accept(result));
            } catch (ClientException refused) {
                later(() -> failed.accept(String.valueOf(refused.getMessage())));
            } catch (Exception | VirtualMachineError unexpected) {
                later(() -> failed.accept("The dashboard could not do that: " + unexpected));
            }
        });
    }

    /** Stops snapshots. Work under way, such as a save, runs to its end unreported. The workspace is its opener's to close. */
    @Override
    public void close() {
        closed = true;
        clock.stop();
        workers.shutdown();
    }

    private LiveModelReader present() {
        return new LiveModelReader(workspace.model());
    }

    private void hold(boolean isPaused) {
        if (isPaused && !closed) {
            FutureTask<ModelReader> moment = new FutureTask<>(() -> new PausedModelReader(present()));
            workers.execute(moment);
            readings = moment::get;
        } else {
            readings = this::present;
        }
        refresh();
    }

    private void later(Runnable action) {
        Platform.runLater(() -> {
            if (!closed) {
                action.run();
            }
        });
    }

    private void readVitals() {
        if (!readingVitals) {
            readingVitals = true;
            boolean held = paused.get();
            background(
                    () -> vitalsReader.read(held),
                    read -> {
                        readingVitals = false;
                        vitals.set(read);
                    },
                    message -> {
                        readingVitals = false;
                        host.fail(message);
                    });
        }
    }

    private void tick() {
        readVitals();
        if (!querying && showing != null && !(paused.get() && showing.pauses())) {
            snapshot(showing);
        }
    }

    private <S> void snapshot(DashboardView<S> view) {
        Function<ModelReader, S> query = view.query();
        Callable<ModelReader> source = readings;
        wanted = false;
        querying = true;
        background(
                () -> query.apply(source.call()),
                snapshot -> {
                    querying = false;
                    if (wanted) {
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
