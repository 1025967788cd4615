package dev.telltale.internal.client.compare;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Two runs, side by side. */
public record RunComparison(RunSummary before, RunSummary after) {
    /** Every span of either run: those that cost the most added time first, and those that saved the most last. */
    public List<SpanChange> changes() {
        return Stream.concat(before.spans().keySet().stream(), after.spans().keySet().stream())
                .distinct()
                .map(name -> new SpanChange(
                        name,
                        before.spans().getOrDefault(name, SpanFigures.NONE),
                        after.spans().getOrDefault(name, SpanFigures.NONE)))
                .sorted(Comparator.comparingDouble(SpanChange::weight)
                        .reversed()
                        .thenComparing(SpanChange::name))
                .toList();
    }

    /**
     * The application's methods that gained or lost sampled time, in the same order. It has only differences that the number
     * of samples supports, and is empty unless both runs have samples.
     */
    public List<MethodChange> methodChanges() {
        return before.hasSamples() && after.hasSamples() ? MethodComparison.changes(before, after) : List.of();
    }
}
