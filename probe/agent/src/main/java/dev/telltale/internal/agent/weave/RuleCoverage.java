package dev.telltale.internal.agent.weave;

import dev.telltale.internal.agent.span.MethodSite;
import dev.telltale.internal.agent.weave.WovenClasses.Choice;
import dev.telltale.internal.agent.weave.WovenClasses.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * How much one rule has woven, and which classes it had to skip. The lists have a limit, because consoles get them often.
 *
 * @param unnamed the spans whose arguments are copied without their names, and so cannot be masked by name
 */
public record RuleCoverage(
        int methods,
        int followed,
        int classes,
        List<String> spans,
        List<String> unnamed,
        List<Map<String, String>> skipped) {
    private static final int MAX_LISTED = 1_000;

    public static RuleCoverage of(WeaveRule rule, List<Entry> entries) {
        int methods = 0;
        int followed = 0;
        int classes = 0;
        Set<String> spans = new TreeSet<>();
        Set<String> unnamed = new TreeSet<>();
        List<Map<String, String>> skipped = new ArrayList<>();
        for (Entry entry : entries) {
            int before = methods;
            for (Choice choice : entry.choices()) {
                if (choice.rule().equals(rule) && entry.failure() != null) {
                    skipped.add(Map.of("class", entry.className(), "reason", entry.failure()));
                    break;
                } else if (choice.rule().equals(rule)
                        && !choice.site().spanName().isEmpty()) {
                    followed += choice.site().isFollowed() ? 1 : 0;
                    methods += choice.site().isFollowed() ? 0 : 1;
                    spans.add(choice.site().spanName());
                    if (choice.site() instanceof MethodSite site && site.copiesUnnamedArguments()) {
                        unnamed.add(site.spanName());
                    }
                }
            }
            classes += methods > before ? 1 : 0;
        }
        return new RuleCoverage(
                methods,
                followed,
                classes,
                spans.stream().limit(MAX_LISTED).toList(),
                unnamed.stream().limit(MAX_LISTED).toList(),
                skipped.stream().limit(MAX_LISTED).toList());
    }
}
