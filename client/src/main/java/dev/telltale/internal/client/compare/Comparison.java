package dev.telltale.internal.client.compare;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Two runs, side by side. */
public record Comparison(Profile before, Profile after) {
    /** Every span of either run: those that cost the most added time first, and those that saved the most last. */
    public List<Change> changes() {
        return Stream.concat(before.spans().keySet().stream(), after.spans().keySet().stream())
                .distinct()
                .map(name -> new Change(
                        name,
                        before.spans().getOrDefault(name, Figures.NONE),
                        after.spans().getOrDefault(name, Figures.NONE)))
                .sorted(Comparator.comparingDouble(Change::weight).reversed().thenComparing(Change::name))
                .toList();
    }
}
