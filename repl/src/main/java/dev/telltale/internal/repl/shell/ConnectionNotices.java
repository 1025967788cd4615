package dev.telltale.internal.repl.shell;

import dev.telltale.internal.client.compare.RunHistory;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.ProbeConnection;
import dev.telltale.internal.client.feed.Restart;
import dev.telltale.internal.client.recording.CollectorFeed;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandRunner;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells the user when a program exits, when it starts again, and what has changed then. */
final class ConnectionNotices {
    private static final long POLL_MILLIS = 250;

    private final CommandRunner runner;
    private final CommandContext context;

    /** Each feed that waits, with the last thing that was said about it. */
    private final Map<Feed, String> gone = new HashMap<>();

    private final Set<String> refusals = new HashSet<>();
    private final Map<Feed, Long> pids = new HashMap<>();
    private @Nullable Restart announced;
    private @Nullable ComparisonNotices comparison;

    private ConnectionNotices(CommandRunner runner) {
        this.runner = runner;
        this.context = runner.context(runner.screen());
    }

    static void follow(CommandRunner runner) {
        Thread thread = ProbeConnection.daemon("telltale-presence", new ConnectionNotices(runner)::poll);
        runner.session().onClose(thread::interrupt);
        thread.start();
    }

    private void poll() {
        try {
            while (true) {
                Thread.sleep(POLL_MILLIS);
                List<Feed> feeds = Repl.feeds(runner);
                gone.keySet().retainAll(feeds);
                pids.keySet().retainAll(feeds);
                feeds.forEach(this::reportPresence);
                feeds.forEach(this::reportRefusals);
                runner.session().current().map(RunHistory::of).ifPresent(this::reportRestart);
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private void reportRefusals(Feed feed) {
        if (feed instanceof CollectorFeed collector) {
            collector.totals().refusals().stream().filter(refusals::add).forEach(context::warn);
        }
    }

    private void reportPresence(Feed feed) {
        Feed.Phase phase = feed.status().phase();
        String label = feed.target().label();
        long pid = feed.source().map(ProgramRun::pid).orElse(0L);
        if (phase == Feed.Phase.WAITING) {
            if (gone.putIfAbsent(feed, "") == null) {
                pids.put(feed, pid);
                context.warn(label + " has gone. What it sent is still here, and a restart will be picked up.");
            }
            String problem = feed.restartQuestion()
                    .map(question -> question.text() + " Type `connect PID` to choose.")
                    .orElse(feed.restartFailure());
            if (!problem.equals(gone.put(feed, problem)) && !problem.isEmpty()) {
                context.warn(problem);
            }
        } else if (phase == Feed.Phase.LIVE && gone.remove(feed) != null && Objects.equals(pids.remove(feed), pid)) {
            // A new process is announced once its traces are back.
            context.note(label + " is back.");
        }
    }

    @SuppressWarnings("ReferenceEquality") // Two restarts inside one JVM are equal, but are not the same.
    private void reportRestart(RunHistory history) {
        Restart restart = history.lastRestart().orElse(null);
        if (restart != null && restart != announced) {
            announced = restart;
            comparison = new ComparisonNotices(context);
            context.note(restart.text() + " Use it, and what has changed will appear here.");
            restart.warnings().forEach(context::warn);
        }
        if (restart != null && comparison != null) {
            history.recentComparison().ifPresent(comparison::update);
        }
    }
}
