package dev.telltale.internal.repl.registry;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.WaitNotices;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import picocli.CommandLine.Option;

/** The option of commands that read the registry, which has counts and examples only once events have been watched. */
final class WatchTimeOption {
    @Option(
            names = "--for",
            paramLabel = "TIME",
            converter = WatchOptions.Time.class,
            description = "Watch this long first, to get counts and examples")
    private long nanos;

    Model model(CommandContext context) throws ClientException, InterruptedException {
        if (nanos == 0 || context.targets().stream().noneMatch(Target::isLive)) {
            return context.model();
        }
        WatchOptions options = new WatchOptions();
        options.defaultFor(nanos);
        try (Watch watch = context.watch(options)) {
            watch.suppressDropWarning();
            watch.skipSamples();
            watch.start();
            WaitNotices.awaitSummary(watch, context);
            return watch.model();
        }
    }
}
