package dev.telltale.internal.repl.profile;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.ProfileScope;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.repl.command.CommandContext;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The routes, spans and groups of threads that {@code profile} can be given. */
final class ProfileNames {
    private static final int MAX_SUGGESTED = 3;

    private ProfileNames() {}

    /** Routes are there both with and without their method. */
    static Set<String> all(Model model) {
        Profile profile = model.profile();
        Set<String> names = new TreeSet<>();
        model.prefixes().forEach(prefix -> names.add(prefix.prefix()));
        profile.workloads().forEach(stats -> add(stats.workload(), names));
        profile.entries().stream().map(ProfileEntry::workload).distinct().forEach(each -> add(each, names));
        return names;
    }

    /** A route is offered by its path, which needs no quotes, unless the user has begun to type its method. */
    static List<String> completions(String word, CommandContext context) throws ClientException, InterruptedException {
        return all(model(context)).stream()
                .filter(name -> !word.isEmpty() || !ProfileScope.pathOf(name).startsWith("/") || name.startsWith("/"))
                .toList();
    }

    /** For Tab, which must not wait for a recording to be read to its end. */
    static Model model(CommandContext context) throws ClientException, InterruptedException {
        Optional<Workspace> open = context.session().current();
        return open.isPresent() ? open.get().model() : context.model();
    }

    /** The few workloads with the most work that have samples. Routes come first. */
    static List<String> busiest(Profile profile) {
        return TimeBreakdown.all(profile).stream()
                .filter(breakdown ->
                        breakdown.samples() > 0 && !breakdown.workload().equals(Workload.OTHER))
                .sorted(Comparator.comparing(breakdown -> breakdown.workload().kind() != Workload.Kind.ROUTE))
                .limit(MAX_SUGGESTED)
                .map(breakdown -> breakdown.workload().name())
                .toList();
    }

    /** What the samples are of. The name of one thread stands for its group, which the title then says. */
    static String title(ProfileScope scope, List<StackSample> samples) {
        if (scope.isWholeProgram()) {
            return "All threads at work";
        }
        String group = Workload.ofThread(scope.text()).name();
        boolean threads = samples.stream()
                .allMatch(sample -> Workload.ofThread(sample.thread()).name().equals(group));
        return threads ? group : scope.text();
    }

    /** Makes a name from the inspected program safe to paste into a shell or the REPL. */
    static String quoted(String name) {
        return name.matches("[\\w./][\\w./-]*") ? name : "'" + name.replace("'", "'\"'\"'") + "'";
    }

    private static void add(Workload workload, Set<String> names) {
        if (!workload.equals(Workload.OTHER)) {
            names.add(workload.name());
        }
        if (workload.kind() == Workload.Kind.ROUTE) {
            names.add(ProfileScope.pathOf(workload.name()));
        }
    }
}
