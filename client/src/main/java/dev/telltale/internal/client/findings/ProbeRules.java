package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.model.StreamTotals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** What the probe could not show: events that it dropped, and annotations that were never woven. */
final class ProbeRules {
    private static final int METHODS_NAMED = 5;

    private ProbeRules() {}

    static List<Finding> find(Model model, List<NameInfo> names) {
        List<Finding> findings = new ArrayList<>();
        StreamTotals totals = model.totals();
        long all = totals.received() + totals.dropped();
        names.stream()
                .filter(name -> name.dropped() > 0)
                .max(Comparator.comparingLong(NameInfo::dropped))
                .ifPresent(worst -> findings.add(new Finding(
                        FindingRule.DROPPED_EVENTS,
                        worst.name(),
                        FindingText.count(totals.dropped()) + " of " + FindingText.count(all) + " events ("
                                + FindingText.percent(totals.dropped(), all)
                                + ") came as a count only, " + FindingText.count(worst.dropped())
                                + " of them of this name. Counts are exact, but traces may have gaps.",
                        new Finding.AtName(worst.name(), false))));
        Map<String, Set<String>> unwoven = new TreeMap<>();
        model.state("unwoven").values().stream()
                .flatMap(state -> state.objects("value").stream())
                .forEach(entry -> unwoven.computeIfAbsent(entry.text("class"), key -> new TreeSet<>())
                        .add(entry.text("method")));
        unwoven.forEach((type, methods) -> findings.add(new Finding(
                FindingRule.UNWOVEN,
                type,
                "The annotations on " + methods.stream().limit(METHODS_NAMED).collect(Collectors.joining(", "))
                        + (methods.size() > METHODS_NAMED ? " and " + (methods.size() - METHODS_NAMED) + " more" : "")
                        + " do nothing, because the class was never woven.",
                new Finding.Nowhere())));
        return findings;
    }
}
