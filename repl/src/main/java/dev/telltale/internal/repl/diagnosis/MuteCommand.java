package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.settings.Mute;
import dev.telltale.internal.client.settings.MutedFindings;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.Suggestions;
import dev.telltale.internal.repl.view.ResultView;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text =
                "A muted finding is left out of `doctor` and the dashboard, for every program, until you take it off the list."
                        + " Give its rule as `doctor` prints it, and narrow it with the file and line from its \"at\".",
        examples = {
            "mute # list what is muted",
            "mute sleep:Poller.java:31 # one line",
            "mute sleep:Poller.java # one file",
            "mute undeclared-event # a whole rule",
            "mute sleep:Poller.java:31 --off # show it again"
        })
final class MuteCommand implements CommandAction {
    @Parameters(arity = "0..1", paramLabel = MuteText.LABEL, description = "RULE, RULE:FILE or RULE:FILE:LINE")
    private @Nullable String text;

    @Option(names = "--off", description = "Take it off the list")
    private boolean off;

    @Override
    public ResultView run(CommandContext context) throws ClientException {
        MutedFindings stored = MutedFindings.ofUser();
        if (text == null && off) {
            throw new UsageException("Say what to show again, as in \"mute sleep --off\". \"mute\" has the list.");
        } else if (text == null) {
            return list(stored, context);
        }
        Mute mute = MuteText.parse(text);
        if (!off) {
            String done = stored.add(mute) ? " is muted." : " was muted already.";
            return ResultView.message(mute + done + " `mute " + mute + " --off` shows it again.", object(mute));
        } else if (!stored.remove(mute)) {
            String guess = Suggestions.didYouMean(
                    mute.toString(),
                    stored.read().mutes().stream().map(Mute::toString).toList());
            throw new ClientException(
                    mute + " is not on the list." + (guess.isEmpty() ? " \"mute\" shows the list." : guess));
        }
        return ResultView.message(mute + " is off the list.", object(mute));
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context) {
        return label.equals(MuteText.LABEL) ? MuteText.completions(word, context) : List.of();
    }

    private static ResultView list(MutedFindings stored, CommandContext context) {
        MutedFindings.Contents contents = stored.read();
        contents.warnings().forEach(context::warn);
        List<Mute> mutes = contents.mutes();
        context.note(
                mutes.isEmpty() ? "Nothing is muted. `help mute` has examples." : "Muted in " + stored.file() + ":");
        return ResultView.of(
                mutes.stream().map(MuteCommand::object).toList(),
                layout -> mutes.stream()
                        .map(mute -> Line.of(mute.toString(), Style.NAME))
                        .toList());
    }

    private static Map<String, @Nullable Object> object(Mute mute) {
        return ResultView.object(
                "rule", mute.rule().id(), "file", mute.file(), "line", mute.line() == 0 ? null : mute.line());
    }
}
