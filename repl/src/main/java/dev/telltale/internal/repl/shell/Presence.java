package dev.telltale.internal.repl.shell;

import dev.telltale.internal.client.feed.Connection;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Runner;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tells the user when a program goes and when it comes back. */
final class Presence {
    private static final long POLL_MILLIS = 250;

    private final Runner runner;
    private final Set<Feed> gone = new HashSet<>();

    private Presence(Runner runner) {
        this.runner = runner;
    }

    static void follow(Runner runner) {
        Thread thread = Connection.daemon("telltale-presence", new Presence(runner)::poll);
        runner.session().onClose(thread::interrupt);
        thread.start();
    }

    private void poll() {
        Context context = runner.context(runner.screen());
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
