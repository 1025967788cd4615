package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.protocol.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What the registry shows: names made from data, names never declared, and declarations not kept. */
final class NameRules {
    private static final int MAX_NUMBERED = 50;
    private static final int MAX_UNDECLARED_SIBLINGS = 200;
    private static final String OVERFLOW = "telltale.overflow";

    /** A segment with a digit is taken for an id, unless it begins with a capital as a class's name does. */
    private static final Pattern ID_SEGMENT = Pattern.compile("(?<![^.])(?![A-Z][a-z])[^.\\d]*+\\d[^.]*+");

    private NameRules() {}

    static List<Finding> find(List<NameInfo> names) {
        List<Finding> findings = new ArrayList<>();
        Set<String> exploded = new HashSet<>();
        explosions(names, NameRules::numbered, MAX_NUMBERED, exploded, findings);
        explosions(
                names.stream().filter(name -> !name.declared()).toList(),
                NameRules::eachSegmentStarred,
                MAX_UNDECLARED_SIBLINGS,
                exploded,
                findings);
        Set<String> reported = new HashSet<>(exploded);
        for (NameInfo name : names.stream()
                .filter(each -> each.count() > 0)
                .sorted(Comparator.comparingLong(each -> -each.count()))
                .toList()) {
            String prefix = Names.prefix(name.name());
            if (prefix.equals(OVERFLOW)) {
                if (reported.add(prefix)) {
                    findings.add(
                            0,
                            finding(
                                    FindingRule.NAME_EXPLOSION,
                                    name,
                                    "The registry is full, so new names are counted under this one."));
                }
            } else if (!name.declared() && reported.add(prefix)) {
                findings.add(finding(
                        FindingRule.UNDECLARED_EVENT,
                        name,
                        "Emitted " + (name.count() == 1 ? "once" : FindingText.count(name.count()) + " times")
                                + (name.source().isEmpty() ? "" : " by " + name.source()) + ", and never declared."));
            }
            if (!name.missingMeasurements().isEmpty()) {
                findings.add(finding(
                        FindingRule.MISSING_MEASUREMENT,
                        name,
                        "It came without " + String.join(", ", new TreeSet<>(name.missingMeasurements())) + ", which "
                                + (name.source().isEmpty() ? "it" : name.source()) + " declares."));
            }
        }
        return findings;
    }

    /** Reports each pattern that at least {@code limit} prefixes share, and adds those to {@code exploded}. */
    private static void explosions(
            List<NameInfo> names,
            Function<String, List<String>> patterns,
            int limit,
            Set<String> exploded,
            List<Finding> findings) {
        Map<String, Map<String, NameInfo>> families = new TreeMap<>();
        for (NameInfo name : names) {
            String prefix = Names.prefix(name.name());
            for (String pattern : exploded.contains(prefix) ? List.<String>of() : patterns.apply(prefix)) {
                families.computeIfAbsent(pattern, key -> new LinkedHashMap<>()).putIfAbsent(prefix, name);
            }
        }
        families.forEach((pattern, members) -> {
            if (members.size() >= limit && exploded.addAll(members.keySet())) {
                findings.add(new Finding(
                        FindingRule.NAME_EXPLOSION,
                        pattern,
                        FindingText.count(members.size()) + " names fit this pattern, such as "
                                + members.keySet().stream().limit(2).collect(Collectors.joining(" and ")) + ".",
                        new Finding.AtName(members.values().iterator().next().name(), false)));
            }
        });
    }

    private static List<String> numbered(String prefix) {
        String pattern = ID_SEGMENT.matcher(prefix).replaceAll("*");
        return pattern.equals(prefix) ? List.of() : List.of(pattern);
    }

    private static List<String> eachSegmentStarred(String prefix) {
        List<String> patterns = new ArrayList<>();
        String[] segments = prefix.split("\\.");
        for (int i = 0; i < segments.length; i++) {
            String[] starred = segments.clone();
            starred[i] = "*";
            patterns.add(String.join(".", starred));
        }
        return patterns;
    }

    private static Finding finding(FindingRule rule, NameInfo name, String message) {
        return new Finding(rule, name.name(), message, new Finding.AtName(name.name(), false));
    }
}
