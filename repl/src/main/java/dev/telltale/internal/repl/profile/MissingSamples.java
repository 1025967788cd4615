package dev.telltale.internal.repl.profile;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileScope;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.text.Suggestions;
import java.util.List;
import java.util.stream.Collectors;

/** Tells the user why there are no samples to show, and what to do next. */
final class MissingSamples {
    static final String IN_RECORDING = "This recording has no stack samples. It is from version 0.1.0, or the program"
            + " was idle or did not allow sampling. `flame` shows its spans.";

    private MissingSamples() {}

    /** Fails if no program can be sampled. Outside the REPL, connecting has just given the reasons. */
    static void requireSampling(Model model, CommandContext context) throws ClientException {
        List<ProgramRun> sources = model.sources();
        List<String> reasons = sources.stream()
                .filter(source -> !source.samplingObstacle().isEmpty())
                .map(source -> source + " gives no stack samples. " + source.samplingObstacle())
                .toList();
        if (!reasons.isEmpty() && reasons.size() == sources.size()) {
            throw new ClientException(
                    context.session().isLasting() ? String.join(" ", reasons) : "This command needs stack samples.");
        }
    }

    /** Why a file has no samples. */
    static String inRecording(Model model) {
        return model.sources().stream()
                .filter(ProgramRun::isFromOpenTelemetry)
                .findFirst()
                .map(source -> source.samplingObstacle() + " `flame` shows where the spans' time goes.")
                .orElse(IN_RECORDING);
    }

    static String ofFilter(ProfileScope scope, Model model) {
        return isKnown(scope, model)
                ? "No trace passed the filter. `describe NAME` lists the fields."
                : ofUnknown(scope, model);
    }

    static String explain(ProfileScope scope, Model model, boolean live) {
        boolean none = model.profile().sampleCount() == 0;
        if (none && !live) {
            return inRecording(model);
        } else if (live && (scope.isWholeProgram() || (none && model.merged().count() == 0))) {
            return "No thread was at work, so there are no samples. Give the program something to do, or watch for longer"
                    + " with `--for 30s`. `threads --all` shows where its threads wait.";
        } else if (!isKnown(scope, model)) {
            return ofUnknown(scope, model);
        }
        return "No sample was taken in " + (scope.isWholeProgram() ? "those traces" : plain(scope.text()))
                + ": it did not run, or was too quick."
                + (live ? " Give it work, and watch for longer with `--for 30s`." : "");
    }

    private static boolean isKnown(ProfileScope scope, Model model) {
        Profile profile = model.profile();
        return scope.isWholeProgram()
                || model.prefixes().stream().anyMatch(prefix -> scope.coversSpanName(prefix.prefix()))
                || profile.workloads().stream().anyMatch(stats -> scope.covers(stats.workload()))
                || profile.entries().stream().anyMatch(scope::covers);
    }

    private static String ofUnknown(ProfileScope scope, Model model) {
        String text = scope.text();
        String start = "No span, route or busy thread matches \"" + plain(text) + "\".";
        if (model.prefixes().stream().anyMatch(prefix -> prefix.prefix().startsWith(text + "."))) {
            return start + " Did you mean \"" + plain(text) + ".**\"?";
        }
        String guess = Suggestions.didYouMean(text, ProfileNames.all(model));
        List<String> busiest = ProfileNames.busiest(model.profile());
        if (!guess.isEmpty() || busiest.isEmpty()) {
            return start + plain(guess);
        }
        return start + " The busiest: "
                + plain(busiest.stream().map(ProfileNames::quoted).collect(Collectors.joining(", "))) + ".";
    }

    /** In a note, a backtick would begin something to type. */
    static String plain(String text) {
        return text.replace('`', '\'');
    }
}
