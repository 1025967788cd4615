package dev.telltale.internal.repl.general;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Tap;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.command.Action;
import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Help;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.Formats;
import dev.telltale.internal.repl.view.EventView;
import dev.telltale.internal.repl.view.View;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Help(
        text = "Prints each event with its fields, until Ctrl-C. A span's prefix stands for its start and its endings.",
        examples = {
            "tail shop.** # everything under shop",
            "tail **.exception # every span that fails",
            "tail shop.db.query --where duration > 10ms"
        })
final class Tail implements Action {
    @Parameters(arity = "0..1", paramLabel = "PATTERN", description = "The events to print; see `help patterns`")
    private NamePattern pattern = NamePattern.ALL;

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Override
    public View run(Context context) throws ClientException, InterruptedException {
        boolean several = context.targets().size() > 1;
        AtomicLong dropped = new AtomicLong();
        try (Watch watch = context.watch(options)) {
            watch.keepQuietAboutDrops();
            watch.start(new Tap() {
                @Override
                public boolean wants(String name) {
                    return Patterns.covers(pattern, name);
                }

                @Override
                public void event(EventRecord event) {
                    if (options.filter().test(event)) {
                        watch.emit(EventView.of(event, several));
                    }
                }

                @Override
                public void dropped(String name, boolean ofSpan, long count) {
                    dropped.addAndGet(count);
                }
            });
            Waiting.await(watch, pattern, "events", context);
        }
        if (dropped.get() > 0) {
            context.warn("Missing here: " + Formats.count(dropped.get(), "event")
                    + " that arrived as a count only, because the program emitted faster than they could be sent.");
        }
        return View.NONE;
    }
}
