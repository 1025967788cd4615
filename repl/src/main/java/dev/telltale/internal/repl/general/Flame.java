package dev.telltale.internal.repl.general;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Tap;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.command.Action;
import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Help;
import dev.telltale.internal.repl.command.TraceSelection;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.view.FlameView;
import dev.telltale.internal.repl.view.View;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Help(
        text =
                "Adds traces up by the names of their spans, heaviest first. In the REPL, `flame` alone covers all that this"
                        + " console has seen. Otherwise it watches for 5 s, or as `--for` or `--count` say.",
        examples = {"flame", "flame shop.http.checkout --for 10s", "flame --where duration > 100ms # slow requests only"
        })
final class Flame implements Action {
    @Parameters(arity = "0..1", paramLabel = "PATTERN", description = "Take these spans as the roots")
    private NamePattern pattern = NamePattern.ALL;

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Override
    public View run(Context context) throws ClientException, InterruptedException {
        boolean whole = pattern.toString().equals("**") && options.where().isEmpty() && !options.isBounded();
        boolean past = whole && Waiting.mayUsePast(options, context);
        options.defaultFor(Waiting.DEFAULT_NANOS);
        TraceSelection selection = new TraceSelection(name -> Patterns.coversSpan(pattern, name), options.filter());
        MergedTree tree = new MergedTree();
        try (Watch watch = context.watch(past ? Waiting.restOfWarmUp(context) : options)) {
            watch.start(new Tap() {
                @Override
                public void trace(Trace trace) {
                    for (int index : selection.in(trace)) {
                        synchronized (tree) {
                            if (watch.count()) {
                                tree.add(trace, index);
                            }
                        }
                    }
                }
            });
            Waiting.gather(watch, context);
            MergedTree.Node top;
            synchronized (tree) {
                top = past || (whole && !watch.isLive()) ? watch.model().merged() : tree.snapshot();
            }
            if (top.children().isEmpty()) {
                context.note(Patterns.miss(pattern, watch.model())
                        .orElse("No such trace finished. `prefixes` lists the spans, and `--for 30s` watches longer."));
                return View.NONE;
            }
            return new FlameView(top);
        }
    }
}
