package dev.telltale.internal.repl.watch;

import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Patterns;
import dev.telltale.internal.repl.command.TreeOptions;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.command.WaitNotices;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "Prints each trace when it has finished, until Ctrl-C. A bar shows when a span ran; self is the time that no"
                    + " child covers. Three or more children that are alike become one row with a count, which is how an"
                    + " N+1 query looks.",
            "Lines marked ~ are not spans: they divide a span's self time as its stack samples do. Under a query or a"
                    + " remote call, \"at\" is the line that made it.",
            "Below a tree are the largest parts of its time, its totals of queries and calls, its log lines, and the stack"
                    + " trace of a failure.",
            "A filter applies to the span that PATTERN names, else to the root. A field that it lacks is looked for in"
                    + " the spans below."
        },
        examples = {
            "tree --count 1 # the next request",
            "tree --latest # the one that has just finished",
            "tree --slowest # the slowest so far",
            "tree --failed # those in which a span failed",
            "tree --where route = /orders/{id} --count 1",
            "tree shop.db.query --where duration > 10ms"
        })
@AutoInstrument(Policy.IF_NO_SPANS)
final class TreeCommand implements CommandAction {
    private static final int MAX_LISTED = 1_000;

    @Parameters(arity = "0..1", paramLabel = "PATTERN", description = "Only traces that have such a span")
    private NamePattern pattern = NamePattern.ALL;

    @Option(names = "--slowest", description = "The slowest one, or the slowest `--count`")
    private boolean slowest;

    @Option(names = "--latest", description = "The last one that finished, or the last `--count`")
    private boolean latest;

    @Option(names = "--failed", description = "Only traces in which a span failed")
    private boolean failed;

    @Option(names = "--running", description = "The traces that have not finished yet")
    private boolean running;

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Mixin
    private TreeOptions drawing = new TreeOptions();

    private record Match(Trace trace, long nanos) {}

    private static final Comparator<Match> BY_LENGTH = Comparator.comparingLong(Match::nanos);
    private static final Comparator<Match> BY_END = Comparator.comparingLong(match -> match.trace.endNanos());

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        if (latest ? slowest || running : slowest && running) {
            throw new UsageException(
                    "Choose one of --slowest, --latest and --running. The oldest running trace comes first.");
        } else if (slowest && pattern.toString().matches("\\d+")) {
            throw new UsageException("--slowest takes no number. Type \"tree --slowest --count " + pattern + "\".");
        } else if (slowest || latest || running) {
            return listed(context);
        }
        try (Watch watch = context.watch(options)) {
            watch.start(new StreamListener() {
                @Override
                public void trace(Trace trace) {
                    if (match(trace).nanos >= 0) {
                        watch.emit(drawing.view(trace, trace.root()));
                    }
                }
            });
            if ((failed || !options.where().isEmpty())
                    && !options.isBounded()
                    && !context.json()
                    && WaitNotices.canUseHistory(options, context)) {
                showLatest(watch, context);
            }
            WaitNotices.await(watch, pattern, "traces", context);
        }
        return ResultView.NONE;
    }

    /** Shows the latest match so far, because matches are often rare and the next may take a long time. */
    private void showLatest(Watch watch, CommandContext context) {
        watch.model().traces().stream()
                .filter(trace -> match(trace).nanos >= 0)
                .findFirst()
                .ifPresent(trace -> {
                    context.note("The latest one so far:");
                    context.show(drawing.view(trace, trace.root()));
                });
    }

    /**
     * Lists the slowest, latest or running traces, up to {@code --count}. It uses what the session has already collected,
     * if it can.
     */
    private ResultView listed(CommandContext context) throws ClientException, InterruptedException {
        long limit = Math.min(MAX_LISTED, options.count() != Long.MAX_VALUE ? options.count() : running ? 20 : 1);
        Comparator<Match> order = latest ? BY_END : BY_LENGTH;
        PriorityQueue<Match> kept = new PriorityQueue<>(order);
        StreamListener ranking = new StreamListener() {
            @Override
            public void trace(Trace trace) {
                Match match = match(trace);
                synchronized (kept) {
                    if (match.nanos >= 0 && kept.add(match) && kept.size() > limit) {
                        kept.remove();
                    }
                }
            }
        };
        boolean past = WaitNotices.canUseHistory(options, context);
        try (Watch watch = context.watch(past ? WaitNotices.remainingWarmUp(context) : WaitNotices.timeOnly(options))) {
            watch.start(past || running ? new StreamListener() {} : ranking);
            WaitNotices.awaitSummary(watch, context);
            if (running) {
                watch.model().runningTraces(MAX_LISTED).forEach(ranking::trace);
                watch.model().traces().stream().filter(Trace::running).forEach(ranking::trace);
            } else if (past) {
                watch.model().traces().forEach(ranking::trace);
            }
            List<Match> matches;
            synchronized (kept) {
                matches = new ArrayList<>(kept);
            }
            if (matches.isEmpty()) {
                context.note(Patterns.noMatchMessage(pattern, watch.model())
                        .orElse(running ? "No such span is running." : "No such trace has finished so far."));
            }
            matches.sort(order.reversed());
            return ResultView.all(matches.stream()
                    .map(match -> drawing.view(match.trace, match.trace.root()))
                    .toList());
        }
    }

    /** The trace with the duration of its longest selected span, or -1 if no span is selected. */
    private Match match(Trace trace) {
        Filter filter = options.filter();
        long longest = failed && !trace.failed()
                ? -1
                : TraceSelection.byName(name -> Patterns.coversSpan(pattern, name), filter)
                        .longestIn(trace)
                        .map(index -> trace.spans().get(index).durationNanos())
                        .orElse(-1L);
        return new Match(trace, longest);
    }
}
