package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.model.StreamTotals;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.view.ResultView;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Mixin;

@CommandHelp(
        text = {
            "Looks for repeated calls (N+1), slow tails, failed and slow handlers, frequent errors, spans left open, dropped"
                    + " events and mistakes in declarations. Each finding has its evidence, and the command that shows more.",
            "It watches a program for 4 seconds, or up to 8 if traffic is light. What this console has already seen counts"
                    + " towards that. `--count` counts traces."
        },
        examples = {"doctor", "doctor --for 1m # for a program with little traffic", "doctor --where path ~ orders"})
@AutoInstrument(Policy.UNLESS_OWN_SPANS)
final class DoctorCommand implements CommandAction {
    private static final long ENOUGH_NANOS = TimeUnit.SECONDS.toNanos(4);
    private static final long MOST_NANOS = 2 * ENOUGH_NANOS;

    /** About this many traces are needed to see a slow tail of one call in twenty more than once. */
    private static final long ENOUGH_TRACES = 300;

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        context.requireEvents();
        boolean live = context.targets().stream().anyMatch(Target::isLive);
        if (!live
                && options.count() == Long.MAX_VALUE
                && context.targets().size()
                        == context.session().targets(context.screen()).size()) {
            return examine(context.model());
        }
        try (Watch watch = context.watch(options)) {
            watch.suppressDropWarning();
            watch.start(new StreamListener() {
                @Override
                public void trace(Trace trace) {
                    if (TraceSelection.anySpanPasses(trace, options.filter())) {
                        watch.count();
                    }
                }
            });
            boolean untilEnough = live && !options.isBounded();
            options.defaultFor(MOST_NANOS - watchedNanos(watch.model()));
            long earlier = watch.model().merged().count();
            if (live) {
                context.screen().status(Line.of("Watching. Ctrl-C gives the findings so far.", Style.DIM));
            }
            watch.await(() -> !untilEnough || needsMore(watch.model(), earlier + watch.counted()));
            return examine(watch.model());
        }
    }

    private static boolean needsMore(Model model, long traces) {
        return watchedNanos(model) < ENOUGH_NANOS || (traces > 0 && traces < ENOUGH_TRACES);
    }

    private ResultView examine(Model model) {
        StreamTotals totals = model.totals();
        return new FindingsView(
                new Doctor(model).examine(options.filter()), totals.received() + totals.dropped(), watchedNanos(model));
    }

    private static long watchedNanos(Model model) {
        StreamTotals totals = model.totals();
        return totals.nowNanos() - totals.sinceNanos();
    }
}
