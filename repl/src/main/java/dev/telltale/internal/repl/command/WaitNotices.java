package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.StreamTotals;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;

/** Waits for a watch to end, and tells the user what it is waiting for or why nothing came. */
public final class WaitNotices {
    /** How long a summarising command watches by default. */
    public static final long DEFAULT_NANOS = 5_000_000_000L;

    /** A session younger than this has collected too little to answer from. */
    private static final long WARM_UP_NANOS = 3_000_000_000L;

    private WaitNotices() {}

    /**
     * Waits for a command that prints a stream.
     *
     * @param things what the stream consists of, in the plural, such as "traces"
     */
    public static void await(Watch watch, NamePattern pattern, String things, CommandContext context)
            throws ClientException {
        if (watch.isLive()) {
            Patterns.warnIfNoMatch(pattern, watch.model(), context);
            context.screen().status(Line.of("Waiting for " + things + ". Ctrl-C stops.", Style.DIM));
        }
        Watch.Ending ending = watch.await();
        if (ending == Watch.Ending.STREAM && watch.isLive() && context.session().isLasting()) {
            context.note("There are no more " + things + " to wait for, since the connection has ended.");
        } else if (ending != Watch.Ending.STOPPED && watch.counted() == 0) {
            String none = "No " + things
                    + (watch.options().where().isEmpty()
                            ? " came."
                            : " passed the filter. `describe NAME` lists the fields.");
            context.note(
                    watch.isLive()
                            ? none
                            : Patterns.noMatchMessage(pattern, watch.model()).orElse(none));
        }
    }

    /** Waits for a command that prints its result at the end. */
    public static void awaitSummary(Watch watch, CommandContext context) throws ClientException {
        long nanos = watch.options().forNanos();
        if (watch.isLive() && nanos > 1) {
            String time = nanos == Long.MAX_VALUE ? "" : " for " + TextFormats.duration(nanos);
            context.screen().status(Line.of("Watching" + time + ". Ctrl-C stops sooner.", Style.DIM));
        }
        watch.await();
    }

    /** Whether the command can answer from what the session has already collected. */
    public static boolean canUseHistory(WatchOptions options, CommandContext context)
            throws ClientException, InterruptedException {
        return context.session().isLasting()
                && options.forNanos() == Long.MAX_VALUE
                && context.targets().stream().allMatch(Target::isLive)
                && !context.isNarrowed();
    }

    /**
     * Options for a watch that lasts until the session has collected enough. Also warns if events were dropped so far.
     */
    public static WatchOptions remainingWarmUp(CommandContext context) throws ClientException, InterruptedException {
        StreamTotals totals = context.model().totals();
        if (totals.dropped() > 0) {
            context.warnOfDrops(totals.dropped());
        }
        WatchOptions options = new WatchOptions();
        options.defaultFor(Math.max(1, WARM_UP_NANOS - (totals.nowNanos() - totals.sinceNanos())));
        return options;
    }

    /** The user's time limit or the default, without the count. */
    public static WatchOptions timeOnly(WatchOptions given) {
        WatchOptions options = new WatchOptions();
        options.defaultFor(given.forNanos() == Long.MAX_VALUE ? DEFAULT_NANOS : given.forNanos());
        return options;
    }
}
