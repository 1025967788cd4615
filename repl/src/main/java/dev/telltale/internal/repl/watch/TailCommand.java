package dev.telltale.internal.repl.watch;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Patterns;
import dev.telltale.internal.repl.command.WaitNotices;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.EventView;
import dev.telltale.internal.repl.view.ResultView;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "Prints each event with its fields, until Ctrl-C. A span's prefix stands for its start and its endings.",
        examples = {
            "tail shop.** # everything under shop",
            "tail **.exception # every span that fails",
            "tail shop.db.query --where duration > 10ms"
        })
@AutoInstrument(Policy.IF_NO_EVENTS)
final class TailCommand implements CommandAction {
    @Parameters(arity = "0..1", paramLabel = "PATTERN", description = "The events to print; see `help patterns`")
    private NamePattern pattern = NamePattern.ALL;

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        boolean several = context.targets().size() > 1;
        AtomicLong dropped = new AtomicLong();
        try (Watch watch = context.watch(options)) {
            watch.suppressDropWarning();
            watch.skipSamples();
            watch.start(new StreamListener() {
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
            WaitNotices.await(watch, pattern, "events", context);
        }
        if (dropped.get() > 0) {
            context.warn("Missing here: " + TextFormats.count(dropped.get(), "event")
                    + " that arrived as a count only, because the program emitted faster than they could be sent.");
        }
        return ResultView.NONE;
    }
}
