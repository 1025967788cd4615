package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.filter.Filter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Applies every {@link FindingRule} to a model. Keep one for each model: it remembers which traces it has searched. It is
 * thread-safe, and reads every retained trace, so a user interface calls it from a background thread.
 */
public final class Doctor {
    static final int MAX_PER_RULE = 20;

    private final Model model;
    private final RepeatedChildren repeatedChildren = new RepeatedChildren();

    public Doctor(Model model) {
        this.model = model;
    }

    /** The findings as the model stands, in the order of their rules, and the worst of each rule first. */
    public List<Finding> examine() {
        return examine(Filter.ALL);
    }

    /** As {@link #examine()}, with only the traces that have a span that passes a filter as evidence. */
    public synchronized List<Finding> examine(Filter filter) {
        List<Trace> traces = passing(model.traces(), filter);
        List<StatsRow> rows = model.rows();
        List<NameInfo> names = model.names();
        List<Finding> repeats = repeatedChildren.find(traces);
        List<Finding> all = new ArrayList<>(repeats);
        all.addAll(SlowTails.find(model, rows, traces, repeats));
        all.addAll(ErrorRates.find(rows, traces));
        all.addAll(OpenSpans.find(rows, passing(model.runningTraces(OpenSpans.MAX_TRACES), filter), traces));
        if (filter != Filter.ALL) {
            all.removeIf(finding -> !(finding.lead() instanceof Finding.InTrace));
        }
        all.addAll(HandlerRules.find(model.handlers()));
        all.addAll(NameRules.find(names));
        all.addAll(ProbeRules.find(model, names));
        return Stream.of(FindingRule.values())
                .flatMap(rule ->
                        all.stream().filter(finding -> finding.rule() == rule).limit(MAX_PER_RULE))
                .toList();
    }

    private static List<Trace> passing(List<Trace> traces, Filter filter) {
        return filter == Filter.ALL
                ? traces
                : traces.stream()
                        .filter(trace -> TraceSelection.anySpanPasses(trace, filter))
                        .toList();
    }
}
