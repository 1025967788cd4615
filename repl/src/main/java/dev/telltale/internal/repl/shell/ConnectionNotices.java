package dev.telltale.internal.repl.shell;

import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.ProbeConnection;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandRunner;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tells the user when a program exits and when it starts again. */
final class ConnectionNotices {
    private static final long POLL_MILLIS = 250;

    private final CommandRunner runner;
    private final Set<Feed> gone = new HashSet<>();

    private ConnectionNotices(CommandRunner runner) {
        this.runner = runner;
    }

    static void follow(CommandRunner runner) {
        Thread thread = ProbeConnection.daemon("telltale-presence", new ConnectionNotices(runner)::poll);
        runner.session().onClose(thread::interrupt);
        thread.start();
    }

    private void poll() {
        CommandContext context = runner.context(runner.screen());
        try {
            while (true) {
                Thread.sleep(POLL_MILLIS);
                List<Feed> feeds = Repl.feeds(runner);
                gone.retainAll(feeds);
                for (Feed feed : feeds) {
                    Feed.Phase phase = feed.status().phase();
                    if (phase == Feed.Phase.WAITING && gone.add(feed)) {
                        context.warn(feed.target().label()
                                + " has gone. What it sent is still here, and a restart will be picked up.");
                    } else if (phase == Feed.Phase.LIVE && gone.remove(feed)) {
                        context.note(feed.target().label() + " is back.");
                    }
                }
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }
}
