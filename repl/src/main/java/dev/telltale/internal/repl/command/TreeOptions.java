package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.TreeView;
import picocli.CommandLine.Option;

/** How span trees are printed: a mixin for every command that prints them. */
public final class TreeOptions {
    @Option(names = "--no-fold", description = "Give each repeated child a row of its own")
    private boolean noFold;

    public ResultView view(Trace trace, SpanNode top) {
        return new TreeView(trace, top, !noFold);
    }

    /** A listener for {@link Watch#start} that prints each selected span, with all below it, when its trace has finished. */
    public StreamListener printer(Watch watch, TraceSelection selection) {
        return new StreamListener() {
            @Override
            public void trace(Trace trace) {
                selection
                        .in(trace)
                        .forEach(index -> watch.emit(view(trace, trace.spans().get(index))));
            }
        };
    }
}
