package dev.telltale.internal.repl.general;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;

/** Waits on a stream so that silence is never a riddle. */
final class Waiting {
    private Waiting() {}

    /** @param things what the stream is of, in the plural */
    static void await(Watch watch, NamePattern pattern, String things, Context context) throws ClientException {
        if (watch.isLive()) {
            Patterns.warnOfMiss(pattern, watch.model(), context);
            context.screen().status(Line.of("Waiting for " + things + ". Ctrl-C stops.", Style.DIM));
        }
        watch.await();
        if (watch.counted() == 0) {
            String where = watch.options().where();
            String none = "No " + things
                    + (where.isEmpty() ? " came." : " passed the filter. `describe NAME` lists the fields.");
            context.note(
                    watch.isLive()
                            ? none
                            : Patterns.miss(pattern, watch.model()).orElse(none));
        }
    }
}
