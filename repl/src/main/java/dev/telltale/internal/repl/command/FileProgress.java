package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.repl.text.Bars;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Waits for a file to be read, with a progress bar if that takes long. */
public final class FileProgress {
    static final long QUIET_MILLIS = 300;

    private FileProgress() {}

    /** Warns of a file that is cut off, and throws for one that is damaged. */
    public static void finish(Feed feed, CommandContext context) throws ClientException, InterruptedException {
        try {
            while (!hasEnded(feed)) {
                showProgress(feed, context.screen());
            }
        } finally {
            context.screen().status(new Line());
        }
        report(feed.ended().join(), context);
    }

    static void showProgress(Feed feed, Screen screen) {
        double done = feed.status().progress();
        screen.status(Line.of("Reading " + feed.target().label() + " ", Style.DIM)
                .add(Bars.range(0, done, 24, Style.BAR, screen.layout()))
                .add(" " + (int) (done * 100) + "%", Style.DIM));
    }

    static void report(Feed.Status status, CommandContext context) throws ClientException {
        if (status.phase() == Feed.Phase.FAILED) {
            throw new ClientException(status.message());
        } else if (!status.message().isEmpty()) {
            context.warn(status.message());
        }
        if (!status.caveats().isEmpty()) {
            context.note(status.caveats());
        }
    }

    private static boolean hasEnded(Feed feed) throws InterruptedException {
        try {
            feed.ended().get(QUIET_MILLIS, TimeUnit.MILLISECONDS);
            return true;
        } catch (TimeoutException notYet) {
            return false;
        } catch (ExecutionException e) {
            throw new IllegalStateException("a feed never ends exceptionally", e);
        }
    }
}
