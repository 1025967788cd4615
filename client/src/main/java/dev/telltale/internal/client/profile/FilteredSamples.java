package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Collects the samples of the traces that pass a filter, and of the threads outside any span that do. Thread-safe. */
public final class FilteredSamples {
    private static final int MAX_WHOLE_STACKS = 50_000;

    private final ProfileScope scope;
    private final TraceSelection selection;
    private final SampleSum sum = new SampleSum(MAX_WHOLE_STACKS);
    private long traces;

    public FilteredSamples(ProfileScope scope, Filter filter) {
        this.scope = scope;
        this.selection = new TraceSelection(scope::covers, filter);
    }

    /** @param accept is asked once if the trace passes, and may still refuse it */
    public synchronized void add(Trace trace, BooleanSupplier accept) {
        List<Integer> selected = selection.in(trace);
        if (selected.isEmpty() || !accept.getAsBoolean()) {
            return;
        }
        traces++;
        List<SpanNode> spans = trace.spans();
        for (int top : selected) {
            int depth = spans.get(top).depth();
            for (int i = top; i < spans.size() && (i == top || spans.get(i).depth() > depth); i++) {
                spans.get(i).samples().forEach(sum::add);
            }
        }
    }

    /** Outside a span, the only fields are {@code thread} and {@code program}. */
    public synchronized void add(ProgramRun source, SampleRound round) {
        for (StackSample sample : round.samples()) {
            Filter.Subject fields =
                    key -> key.equals("thread") ? sample.thread() : key.equals("program") ? source.name() : null;
            if (sample.span() == 0
                    && scope.coversThread(sample.thread())
                    && selection.filter().test(fields)) {
                sum.add(sample);
            }
        }
    }

    /** How many traces have passed. */
    public synchronized long traces() {
        return traces;
    }

    public synchronized List<StackSample> samples() {
        return sum.samples();
    }
}
