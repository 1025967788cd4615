package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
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
 *     watch.start(tap);   // the tap calls watch.emit(view), or watch.count()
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
    private long droppedBefore;
    private boolean reportsDrops = true;
    private volatile boolean live;
    private volatile boolean over;

    /** Why a watch ended. */
    public enum Ending {
        TIME,
        COUNT,
        /** Ctrl-C, or the command's own wish. */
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

    /** Turns events on. A program's taps see what happens from now; a recording is read again, into a fresh model. */
    public void start(StreamListener... taps) throws ClientException, InterruptedException {
        context.requireEvents();
        start(true, taps);
    }

    /** For notices and state alone, over the connection that {@link CommandContext#send} uses. Events that are off stay off. */
    public void startWithoutEvents(StreamListener... taps) throws ClientException, InterruptedException {
        start(false, taps);
    }

    private void start(boolean events, StreamListener[] taps) throws ClientException, InterruptedException {
        List<Target> targets = context.targets();
        live = targets.stream().anyMatch(Target::isLive);
        Session session = context.session();
        if (!events || (targets.stream().allMatch(Target::isLive) && !context.isNarrowed())) {
            session.workspace(context.screen(), events, open -> prepare(open, taps));
        } else {
            Workspace own = new Workspace();
            closers.add(own::close);
            prepare(own, taps);
            for (Target target : targets) {
                own.add(target);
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

    /** In a lasting session on a program, it also holds what came before this watch. */
    public Model model() {
        return Objects.requireNonNull(workspace, "not started").model();
    }

    public List<Feed> feeds() {
        return Objects.requireNonNull(workspace, "not started").feeds();
    }

    /** Counts one towards {@code --count}. Returns false if it comes too late, and must be left out. */
    public boolean count() {
        return !over && counted.incrementAndGet() <= options.count();
    }

    /** How many were counted or emitted. */
    public long counted() {
        return Math.min(counted.get(), options.count());
    }

    /**
     * Counts a view, and has {@link #await} print it. The stream waits for a slow screen, except in a lasting session on a program,
     * where that would cost the whole model its detail. What is skipped there is reported.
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

    /** Events that have arrived as a count only since this began. */
    public long dropped() {
        return model().totals().dropped() - droppedBefore;
    }

    /** For a command that says in its own way what was dropped. Otherwise {@link #await} warns of it. */
    public void keepQuietAboutDrops() {
        reportsDrops = false;
    }

    /** Prints what is emitted until the watch ends. Ctrl-C ends it normally, so the command can still give its result. */
    public Ending await() throws ClientException {
        return await(() -> true);
    }

    /** As {@link #await()}, and asks many times a second, on this thread, whether to go on. */
    public Ending await(BooleanSupplier goOn) throws ClientException {
        Ending ending;
        try {
            ending = follow(goOn);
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
        report(ending);
        return ending;
    }

    @Override
    public void close() {
        over = true;
        closers.forEach(Runnable::run);
    }

    private void prepare(Workspace open, StreamListener[] taps) {
        workspace = open;
        droppedBefore = open.model().totals().dropped();
        for (StreamListener tap : taps) {
            closers.add(open.model().tap(tap));
        }
    }

    private Ending follow(BooleanSupplier goOn) throws InterruptedException {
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
                if (!goOn.getAsBoolean()) {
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
            // The REPL itself tells of a program that has gone.
            if (each.isDone()
                    && (each.join().phase() != Feed.Phase.WAITING
                            || (ending == Ending.STREAM && !context.session().isLasting()))) {
                FileProgress.report(each.join(), context);
            }
        }
    }
}
