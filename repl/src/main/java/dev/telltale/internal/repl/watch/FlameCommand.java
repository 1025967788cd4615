package dev.telltale.internal.repl.watch;

import dev.telltale.internal.client.analysis.SpanLabels;
import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.profile.PathSamples;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Patterns;
import dev.telltale.internal.repl.command.WaitNotices;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.view.FlameView;
import dev.telltale.internal.repl.view.ResultView;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "Adds traces up by route, statement and span name, heaviest first. In the REPL, `flame` alone covers all that this"
                    + " console has seen. Otherwise it watches for 5 s, or as `--for` or `--count` say.",
            "What is marked ~ is a span's self time, estimated from stack samples. `profile SPAN` has the whole stacks."
        },
        examples = {"flame", "flame shop.http.checkout --for 10s", "flame --where duration > 100ms # slow requests only"
        })
@AutoInstrument(Policy.IF_NO_SPANS)
final class FlameCommand implements CommandAction {
    @Parameters(arity = "0..1", paramLabel = "PATTERN", description = "Take these spans as the roots")
    private NamePattern pattern = NamePattern.ALL;

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        boolean whole = pattern.toString().equals("**") && options.where().isEmpty() && !options.isBounded();
        boolean past = whole && WaitNotices.canUseHistory(options, context);
        options.defaultFor(WaitNotices.DEFAULT_NANOS);
        TraceSelection selection = TraceSelection.byName(name -> Patterns.coversSpan(pattern, name), options.filter());
        // JSON has one object for each name, as scripts expect.
        boolean bySubject = !context.json();
        MergedTree tree = bySubject ? new MergedTree(SpanLabels.SUBJECTS) : new MergedTree();
        PathSamples samples = new PathSamples(bySubject);
        try (Watch watch = context.watch(past ? WaitNotices.remainingWarmUp(context) : options)) {
            watch.start(new StreamListener() {
                @Override
                public void trace(Trace trace) {
                    for (int index : selection.in(trace)) {
                        synchronized (tree) {
                            if (watch.count()) {
                                tree.add(trace, index);
                                samples.add(trace, index);
                            }
                        }
                    }
                }
            });
            WaitNotices.awaitSummary(watch, context);
            FlameView view;
            synchronized (tree) {
                view = past || (whole && !watch.isLive())
                        ? ofAll(watch.model(), bySubject)
                        : view(tree.snapshotBySubject(), samples);
            }
            if (view.top().children().isEmpty()) {
                context.note(Patterns.noMatchMessage(pattern, watch.model())
                        .orElse("No such trace finished. `prefixes` lists the spans, and `--for 30s` watches longer."));
                return ResultView.NONE;
            }
            return view;
        }
    }

    private static FlameView ofAll(Model model, boolean bySubject) {
        MergedTree.Node top = bySubject ? model.mergedBySubject() : model.merged();
        return new FlameView(top, PathSamples.of(top, model.profile().entries(), model.traces()));
    }

    private static FlameView view(MergedTree.Node top, PathSamples samples) {
        return new FlameView(top, samples.details(top));
    }
}
