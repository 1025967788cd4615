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
import dev.telltale.internal.repl.view.TopTable;
import dev.telltale.internal.repl.view.TopView;
import dev.telltale.internal.repl.view.TopView.Order;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

@CommandHelp(
        text = {
            "One row for each span and event. A p99 far above its p50 is a slow tail, and is marked with !. On a terminal"
                    + " it fills the screen, with its keys on the last line.",
            "`--by route` gives a row for each route and job, with the SQL statements in one request, and a bar of where the time goes."
                    + " `--by sql` gives one for each statement, and any other key one for each value of that field.",
            "With `--for`, and on a recording, it prints the totals once, at the end. With `--count N`, or in a pipe, it"
                    + " prints a table each second."
        },
        examples = {
            "top",
            "top --by route",
            "top --by sql",
            "top shop.http.** --sort p99",
            "top --where table = orders",
            "top --for 5s --json"
        })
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

    private String by = "";

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Option(names = "--by", paramLabel = "KEY", description = "Group by route, sql, or any metadata key")
    void setBy(String key) {
        if (key.isBlank()) {
            throw new TypeConversionException("--by takes route, sql, or the name of a field, such as status.");
        }
        by = key.strip();
    }

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        boolean timed = options.forNanos() != Long.MAX_VALUE;
        boolean lasting = context.session().isLasting();
        // The model's rows need no extra work, but they cannot be filtered and they cover the whole session.
        boolean ownStats = !options.where().isEmpty() || (lasting && timed);
        boolean fullScreen =
                !options.isBounded() && !context.json() && context.screen().isInteractive();
        boolean once = lasting && !options.isBounded() && !fullScreen;
        TopGroups groups = by.isEmpty() ? null : new TopGroups(by, pattern, options.filter(), ownStats);
        WatchOptions limits = options;
        if (once) {
            limits = (groups == null ? !ownStats : groups.usesHistory()) && WaitNotices.canUseHistory(options, context)
                    ? WaitNotices.remainingWarmUp(context)
                    : WaitNotices.timeOnly(options);
        }
        WindowStats window =
                new WindowStats(name -> wants(name, !Names.prefix(name).equals(name)), options.filter());
        try (Watch watch = context.watch(limits)) {
            watch.suppressDropWarning();
            if (groups == null) {
                watch.skipSamples();
            }
            if (groups != null) {
                groups.start(watch);
            } else if (ownStats) {
                watch.start(window);
            } else {
                watch.start();
            }
            boolean totals = timed || !watch.isLive();
            Supplier<TopTable> view = groups != null
                    ? () -> groups.view(watch.model(), totals)
                    : () -> ownStats ? view(window, watch, totals) : view(watch, totals);
            if (totals || once) {
                WaitNotices.awaitSummary(watch, context);
            } else if (!follow(watch, view, fullScreen ? context.screen().page() : Optional.empty(), context)) {
                return ResultView.NONE;
            }
            TopTable last = view.get().sorted(order);
            if (last.size() == 0) {
                context.note(Patterns.noMatchMessage(pattern, watch.model())
                        .orElseGet(() -> groups == null
                                ? "No such event came. `events` lists them."
                                : groups.explainEmpty(watch.model())));
            }
            last.missing().ifPresent(context::warn);
            return last;
        }
    }

    /** Returns whether the last figures are still to be printed. */
    private boolean follow(Watch watch, Supplier<TopTable> view, Optional<Screen.Page> page, CommandContext context)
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
                TopTable now = view.get().sorted(order);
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
        List<StatsRow> rows = seen(watch.model().rows());
        return new TopView(
                rows, all.nowNanos() - all.sinceNanos(), 0, totals, TopGroups.helpfulKeys(rows, watch.model()));
    }

    private TopView view(WindowStats window, Watch watch, boolean totals) {
        List<StatsRow> rows = seen(window.rows());
        return new TopView(
                rows, window.elapsedNanos(), window.unjudged(), totals, TopGroups.helpfulKeys(rows, watch.model()));
    }

    private List<StatsRow> seen(List<StatsRow> rows) {
        return rows.stream()
                .filter(row -> row.count() > 0 && wants(row.name(), row.span()))
                .toList();
    }
}
