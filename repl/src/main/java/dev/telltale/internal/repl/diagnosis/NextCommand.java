package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.Workload;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the command that shows more about a finding. The text can be pasted into the REPL or a shell.
 *
 * @param available false if the program has exited, so that no command could show anything
 * @param running false for a recording
 * @param targets to repeat with {@code -t}, for a command that was run from a shell
 */
record NextCommand(boolean available, boolean running, List<String> targets) {
    static final NextCommand NONE = new NextCommand(false, false, List.of());

    /** Characters that mean nothing between double quotes, in a shell or in a filter. */
    private static final String QUOTABLE = "[\\p{L}\\p{N} _.,:/{}()\\[\\]*#@+=~-]+";

    /** @param names those of all the spans that are known, so that a short name means only one */
    Optional<String> of(Finding finding, ShortNames names) {
        return choose(finding, names)
                .filter(command -> available)
                .map(command -> command
                        + targets.stream().map(target -> " -t " + word(target)).collect(Collectors.joining()));
    }

    private Optional<String> choose(Finding finding, ShortNames names) {
        Finding.Lead lead = finding.lead();
        Workload workload = finding.workload();
        if (lead instanceof Finding.InTrace in) {
            // Outside any request, each query is a tree of its own, which would show nothing new.
            boolean loneCall = workload != null && workload.kind() == Workload.Kind.THREAD && finding.costNanos() > 0;
            return Optional.of(
                    loneCall && finding.rule() == FindingRule.REPEATED_CHILD
                            ? profile(workload)
                            : tree(finding, in, names));
        } else if (lead instanceof Finding.InProfile in) {
            return Optional.of(profile(in.workload()));
        } else if (lead instanceof Finding.InThreads) {
            return Optional.of(running ? "threads" : profile(workload));
        } else if (lead instanceof Finding.AtName at) {
            return Optional.of(
                    finding.rule() == FindingRule.NAME_EXPLOSION
                            ? "events " + word(finding.subject())
                            : "describe " + word(at.name()));
        }
        return lead instanceof Finding.AtHandler at ? Optional.of("handlers " + word(at.id())) : Optional.empty();
    }

    private String tree(Finding finding, Finding.InTrace in, ShortNames names) {
        String option = switch (finding.rule()) {
            case SLOW_TAIL -> " --slowest";
            case ERROR_RATE -> " --failed --count 1";
            case OPEN_SPAN, STUCK_REQUEST -> " --running";
            default -> " --count 1";
        };
        if (running && option.equals(" --running") && !targets.isEmpty() && finding.at() != null) {
            // A new console does not see the spans that were open before it came.
            return "threads";
        }
        Workload workload = finding.workload();
        // All routes share the root's name and the names of queries, so only the route finds such a trace again.
        boolean sharedName = in.span().equals(in.trace().root())
                || OutgoingCalls.isReadyCall(in.span().name());
        if (sharedName
                && workload != null
                && workload.kind() == Workload.Kind.ROUTE
                && workload.name().matches(QUOTABLE)) {
            String root = in.trace().root().name();
            return "tree" + (root.equals("http.server.request") ? "" : " " + word(root)) + option
                    + " --where \"route = '" + workload.name() + "'\"";
        }
        return "tree " + word(names.of(in.span().name())) + option;
    }

    private static String profile(@Nullable Workload workload) {
        return workload == null
                        || workload.equals(Workload.OTHER)
                        || workload.name().startsWith("-")
                ? "profile"
                : "profile " + word(workload.name());
    }

    /** Makes a name safe to paste into a shell. It comes from the inspected program. */
    private static String word(String name) {
        if (name.matches("[\\w./@\\-]+")) {
            return name;
        }
        return name.matches(QUOTABLE) ? '"' + name + '"' : "'" + name.replace("'", "'\"'\"'") + "'";
    }
}
