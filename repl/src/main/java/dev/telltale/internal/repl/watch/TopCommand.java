package dev.telltale.internal.repl.watch;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.StreamTotals;
import dev.telltale.internal.client.model.WindowStats;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Patterns;
import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.command.WaitNotices;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.TopView;
import dev.telltale.internal.repl.view.TopView.Order;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "One row for each span and event. A p99 far above its p50 is a slow tail, and is marked with !. On a terminal"
                    + " it fills the screen, with its keys on the last line.",
            "With `--for`, and on a recording, it prints the totals once, at the end. With `--count N`, or in a pipe, it"
                    + " prints a table each second."
        },
        examples = {"top", "top shop.http.** --sort p99", "top --where table = orders", "top --for 5s --json"})
@AutoInstrument(Policy.IF_NO_EVENTS)
final class TopCommand implements CommandAction {
    private static final long SECOND_NANOS = 1_000_000_000;

    @Parameters(arity = "0..1", paramLabel = "PATTERN", description = "Only these; see `help patterns`")
    private NamePattern pattern = NamePattern.ALL;

    @Option(
            names = "--sort",
            paramLabel = "KEY",
            description = "total (the default), count, rate, p50, p99, errors or name")
    private Order order = Order.TOTAL;

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        boolean timed = options.forNanos() != Long.MAX_VALUE;
        boolean lasting = context.session().isLasting();
        // The model's rows need no extra work, but they cannot be filtered and they cover the whole session.
        boolean ownStats = !options.where().isEmpty() || (lasting && timed);
        boolean fullScreen =
                !options.isBounded() && !context.json() && context.screen().isInteractive();
        boolean once = lasting && !options.isBounded() && !fullScreen;
        WatchOptions limits = options;
        if (once) {
            limits = !ownStats && WaitNotices.canUseHistory(options, context)
                    ? WaitNotices.remainingWarmUp(context)
                    : WaitNotices.timeOnly(options);
        }
        WindowStats window =
                new WindowStats(name -> wants(name, !Names.prefix(name).equals(name)), options.filter());
        try (Watch watch = context.watch(limits)) {
            watch.suppressDropWarning();
            watch.skipSamples();
            if (ownStats) {
                watch.start(window);
            } else {
                watch.start();
            }
            boolean totals = timed || !watch.isLive();
            Supplier<TopView> view = () -> ownStats ? view(window, totals) : view(watch, totals);
            if (totals || once) {
                WaitNotices.awaitSummary(watch, context);
            } else if (!follow(watch, view, fullScreen ? context.screen().page() : Optional.empty(), context)) {
                return ResultView.NONE;
            }
            TopView last = view.get().sorted(order);
            if (last.rows().isEmpty()) {
                context.note(Patterns.noMatchMessage(pattern, watch.model())
                        .orElse("No such event came. `events` lists them."));
            }
            last.missing().ifPresent(context::warn);
            return last;
        }
    }

    /** Returns whether the last figures are still to be printed. */
    private boolean follow(Watch watch, Supplier<TopView> view, Optional<Screen.Page> page, CommandContext context)
            throws ClientException {
        if (page.isPresent()) {
            try (TopPage top = new TopPage(page.get(), view, order, watch, context.screen())) {
                watch.await(top::refresh);
                order = top.order();
            }
            return true;
        }
        AtomicLong due = new AtomicLong(System.nanoTime() + SECOND_NANOS);
        Watch.Ending ending = watch.await(() -> {
            if (System.nanoTime() - due.get() >= 0 && watch.count()) {
                due.set(System.nanoTime() + SECOND_NANOS);
                TopView now = view.get().sorted(order);
                context.show(now);
                now.missing().ifPresent(context::warn);
            }
            return true;
        });
        return ending == Watch.Ending.STREAM;
    }

    private boolean wants(String name, boolean span) {
        return span
                ? Patterns.coversSpan(pattern, Names.prefix(name)) || pattern.matches(name)
                : Patterns.covers(pattern, name);
    }

    private TopView view(Watch watch, boolean totals) {
        StreamTotals all = watch.model().totals();
        return new TopView(seen(watch.model().rows()), all.nowNanos() - all.sinceNanos(), 0, totals, order);
    }

    private TopView view(WindowStats window, boolean totals) {
        return new TopView(seen(window.rows()), window.elapsedNanos(), window.unjudged(), totals, order);
    }

    private List<StatsRow> seen(List<StatsRow> rows) {
        return rows.stream()
                .filter(row -> row.count() > 0 && wants(row.name(), row.span()))
                .toList();
    }
}
