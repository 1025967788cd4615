package dev.telltale.internal.repl.watch;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.LogNames;
import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.WaitNotices;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.LogRecordView;
import dev.telltale.internal.repl.view.ResultView;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine.Mixin;

@CommandHelp(
        text =
                "Prints what the program logs through Logback, Log4j 2 or java.util.logging, until Ctrl-C. The program's own"
                        + " levels apply. Messages are not masked.",
        examples = {"logs", "logs --where level = ERROR", "logs --where logger ~ com.acme --json"})
@AutoInstrument(Policy.IF_NO_EVENTS)
final class LogsCommand implements CommandAction {
    private static final String KIND = "logs";

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        boolean several = context.targets().size() > 1;
        AtomicLong missing = new AtomicLong();
        try (Watch watch = context.watch(options)) {
            watch.suppressDropWarning();
            watch.skipSamples();
            watch.start(new StreamListener() {
                @Override
                public boolean wants(String name) {
                    return LogNames.covers(name);
                }

                @Override
                public void event(EventRecord event) {
                    if (event.name().equals(LogNames.RECORD)) {
                        if (options.filter().test(event)) {
                            watch.emit(new LogRecordView(event, several));
                        }
                    } else if (event.measurements().get("count") instanceof Long count) {
                        missing.addAndGet(count);
                    }
                }

                @Override
                public void dropped(String name, boolean ofSpan, long count) {
                    missing.addAndGet(name.equals(LogNames.RECORD) ? count : 0);
                }
            });
            if (context.mayInstrument()) {
                switchOn(watch.feeds(), context);
            }
            WaitNotices.await(watch, NamePattern.ALL, "log records", context);
        }
        if (missing.get() > 0) {
            context.warn("Missing here: " + TextFormats.count(missing.get(), "log record")
                    + " that came too fast. Raise the level of the busiest logger.");
        }
        return ResultView.NONE;
    }

    /** The user has asked for log records, so they go on in a program with spans of its own too. */
    private static void switchOn(List<Feed> feeds, CommandContext context)
            throws ClientException, InterruptedException {
        for (Feed feed : feeds) {
            if (feed.target().isLive() && feed.status().phase() == Feed.Phase.LIVE) {
                feed.send(AgentProtocol.instrument(List.of(KIND), false, false, false)).stream()
                        .filter(kind -> kind.id().equals(KIND))
                        .forEach(kind -> kind.faults().forEach(context::warn));
            }
        }
    }
}
