package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.ProbeConnection.Mode;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.recording.CollectorFeed;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One stretch of watching, the same on programs and recordings.
 *
 * <pre>{@code
 * try (Watch watch = context.watch(options)) {
 *     watch.start(listener);   // the listener calls watch.emit(view), or watch.count()
 *     context.send(...);  // if need be: it goes over the connection that is watching
 *     watch.await();
 *     return summary(watch.model());
 * }
 * }</pre>
 */
public final class Watch implements AutoCloseable {
    private static final int MAX_WAITING = 20_000;
    private static final int BATCH = 500;
    private static final long POLL_MILLIS = 40;

    private final CommandContext context;
    private final WatchOptions options;
    private final BlockingQueue<ResultView> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
    private final AtomicLong counted = new AtomicLong();
    private final AtomicLong skipped = new AtomicLong();
    private final List<Runnable> closers = new ArrayList<>();
    private List<CompletableFuture<Feed.Status>> endings = List.of();
    private @Nullable Workspace workspace;
    private Mode mode = Mode.SAMPLE;
    private long droppedBefore;
    private boolean reportsDrops = true;
    private volatile boolean live;
    private volatile boolean over;

    /** Why a watch ended. */
    public enum Ending {
        TIME,
        COUNT,
        /** By Ctrl-C, or by the command itself. */
        STOPPED,
        /** Every program has gone, and every file has been read. */
        STREAM
    }

    Watch(CommandContext context, WatchOptions options) {
        this.context = context;
        this.options = options;
    }

    public WatchOptions options() {
        return options;
    }

    /** Leaves the program's sampler off, for a command that shows no samples. Call this before {@link #start}. */
    public void skipSamples() {
        mode = Mode.WATCH;
    }

    /**
     * Turns events and samples on, and the ready spans if the command's {@link AutoInstrument} says so. A program's listeners see
     * what happens from now; a recording is read again, into a fresh model.
     */
    public void start(StreamListener... listeners) throws ClientException, InterruptedException {
        context.requireEvents();
        start(mode, listeners);
    }

    /**
     * Starts listening only for notices and state, on the connection that {@link CommandContext#send} uses. It does not
     * turn events on.
     */
    public void startWithoutEvents(StreamListener... listeners) throws ClientException, InterruptedException {
        start(Mode.BROWSE, listeners);
    }

    private void start(Mode wanted, StreamListener[] listeners) throws ClientException, InterruptedException {
        boolean events = wanted != Mode.BROWSE;
        List<Target> targets = context.targets();
        live = targets.stream().anyMatch(Target::isLive);
        Session session = context.session();
        if (!events || (targets.stream().allMatch(Target::isLive) && !context.isNarrowed())) {
            session.workspace(context.screen(), wanted, open -> prepare(open, listeners));
            if (events) {
                context.instrument(feeds());
            }
        } else {
            Workspace own = new Workspace();
            closers.add(own::close);
            prepare(own, listeners);
            for (Target target : targets) {
                Session.add(own, target, wanted);
            }
            if (!session.isConsole()) {
                context.instrument(feeds());
            }
        }
        for (Feed feed : feeds()) {
            if (feed.target().isLive() && feed.status().phase() == Feed.Phase.ENDED) {
                context.warn("This console has left " + feed.target().label()
                        + ", so nothing new will come. `connect` takes it up again.");
            }
        }
        endings = feeds().stream().map(Feed::ended).toList();
    }

    /** Whether any target is a running program. */
    public boolean isLive() {
        return live;
    }

    /** The model that is being fed. In the REPL, on a running program, it also has what came before this watch. */
    public Model model() {
        return Objects.requireNonNull(workspace, "not started").model();
    }

    public List<Feed> feeds() {
        return Objects.requireNonNull(workspace, "not started").feeds();
    }

    /**
     * Counts one result towards {@code --count}. Returns false if the limit is reached or the watch is over, and the
     * result must be left out.
     */
    public boolean count() {
        return !over && counted.incrementAndGet() <= options.count();
    }

    /** How many were counted or emitted. */
    public long counted() {
        return Math.min(counted.get(), options.count());
    }

    /**
     * Counts a view, and queues it for {@link #await} to print. If the screen is slow, this blocks the stream. In the
     * REPL on a running program it skips the view and reports that instead, because blocking would make the shared
     * model lose events.
     */
    public void emit(ResultView view) {
        try {
            while (!(live && context.session().isLasting()) && !over && waiting.size() >= 2 * BATCH) {
                TimeUnit.MILLISECONDS.sleep(1);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        synchronized (waiting) {
            if (waiting.remainingCapacity() == 0) {
                skipped.incrementAndGet();
            } else if (count()) {
                waiting.add(view);
            }
        }
    }

    /** The number of events since this watch began that arrived as a count only. */
    public long dropped() {
        return model().totals().dropped() - droppedBefore;
    }

    /** Turns off the warning about dropped events, for a command that reports them itself. */
    public void suppressDropWarning() {
        reportsDrops = false;
    }

    /** Prints what is emitted until the watch ends. Ctrl-C ends it normally, so the command can still give its result. */
    public Ending await() throws ClientException {
        return await(() -> true);
    }

    /**
     * Like {@link #await()}, but also ends when {@code keepWatching} returns false. That is called on this thread, many times a
     * second.
     */
    public Ending await(BooleanSupplier keepWatching) throws ClientException {
        Ending ending;
        try {
            ending = follow(keepWatching);
            synchronized (waiting) {
                over = true;
            }
            while (ending != Ending.STOPPED && !waiting.isEmpty()) {
                printNext();
            }
        } catch (InterruptedException stop) {
            ending = Ending.STOPPED;
        } finally {
            over = true;
            context.screen().status(new Line());
        }
        if (!context.session().isLasting()) {
            // Nothing comes later, so the traces that a collector holds back belong in this command's result.
            feeds().stream().filter(CollectorFeed.class::isInstance).forEach(feed -> ((CollectorFeed) feed).flush());
        }
        report(ending);
        return ending;
    }

    @Override
    public void close() {
        over = true;
        closers.forEach(Runnable::run);
    }

    private void prepare(Workspace open, StreamListener[] listeners) {
        workspace = open;
        droppedBefore = open.model().totals().dropped();
        for (StreamListener listener : listeners) {
            closers.add(open.addListener(listener));
        }
    }

    private Ending follow(BooleanSupplier keepWatching) throws InterruptedException {
        long began = System.nanoTime();
        for (long asked = 0; ; ) {
            long elapsed = System.nanoTime() - began;
            if (counted.get() >= options.count()) {
                return Ending.COUNT;
            } else if (endings.stream().allMatch(CompletableFuture::isDone)) {
                return Ending.STREAM;
            } else if (live && elapsed >= options.forNanos()) {
                return Ending.TIME;
            } else if (elapsed >= asked) {
                asked = elapsed + TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS / 2);
                if (!keepWatching.getAsBoolean()) {
                    return Ending.STOPPED;
                }
            }
            if (!printNext() && !live && elapsed > TimeUnit.MILLISECONDS.toNanos(FileProgress.QUIET_MILLIS)) {
                feeds().stream()
                        .filter(feed -> feed.status().phase() == Feed.Phase.READING)
                        .findFirst()
                        .ifPresent(feed -> FileProgress.showProgress(feed, context.screen()));
            }
        }
    }

    private boolean printNext() throws InterruptedException {
        ResultView view = waiting.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (view != null) {
            List<ResultView> batch = new ArrayList<>(List.of(view));
            waiting.drainTo(batch, BATCH);
            context.show(ResultView.all(batch));
        }
        return view != null;
    }

    private void report(Ending ending) throws ClientException {
        if (skipped.get() > 0) {
            context.warn(TextFormats.count(skipped.get())
                    + " more came too fast to print. Narrow them with a pattern or" + " `--where`, or `record` them.");
        }
        if (reportsDrops && dropped() > 0) {
            context.warnOfDrops(dropped());
        }
        for (CompletableFuture<Feed.Status> each : endings) {
            // The REPL has its own message for a program that has gone.
            if (each.isDone()
                    && (each.join().phase() != Feed.Phase.WAITING
                            || (ending == Ending.STREAM && !context.session().isLasting()))) {
                FileProgress.report(each.join(), context);
            }
        }
    }
}
