package dev.telltale.internal.repl.console;

import dev.telltale.internal.client.discovery.Program;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Completer;
import dev.telltale.internal.repl.command.Completer.Completions;
import dev.telltale.internal.repl.command.LineSplitter;
import dev.telltale.internal.repl.command.LineSplitter.Word;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text =
                "Add `source <(telltale completion bash)` to ~/.bashrc, or the same with zsh to ~/.zshrc, after compinit.",
        examples = {"telltale completion bash", "telltale completion zsh"})
final class CompletionCommand implements CommandAction {
    private static final String BASH = """
            _telltale() {
              local found
              COMPREPLY=()
              while IFS= read -r found; do
                if [[ $found == +* ]]; then COMPREPLY+=("${found:1} "); else COMPREPLY+=("${found:1}"); fi
              done < <("${1/#\\~/$HOME}" completion bash "--line=${COMP_LINE:0:COMP_POINT}" "--word=:$2" 2>/dev/null)
            }
            complete -o nospace -F _telltale telltale
            """;

    private static final String ZSH = """
            _telltale() {
              local found
              for found in ${(f)"$(${~words[1]} completion zsh "--line=${words[1,CURRENT-1]} $QIPREFIX$PREFIX" \\
                  "--word=:$PREFIX" 2>/dev/null)"}; do
                if [[ $found == +* ]]; then compadd -- "${found:1}"; else compadd -S '' -- "${found:1}"; fi
              done
            }
            compdef _telltale telltale
            """;

    enum Shell {
        BASH,
        ZSH
    }

    @Parameters(paramLabel = "SHELL", description = "bash or zsh")
    private Shell shell = Shell.BASH;

    /** The command line up to the cursor, as the completion scripts pass it. */
    @Option(names = "--line", hidden = true)
    private @Nullable String line;

    /**
     * The part that the shell will replace. It has a colon in front, so that {@code --} or {@code -t} is not read as an
     * option.
     */
    @Option(names = "--word", hidden = true)
    private String word = ":";

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        List<Line> lines = line == null
                ? (shell == Shell.BASH ? BASH : ZSH).lines().map(Line::of).toList()
                : offers(line.replaceFirst("^\\s*\\S+", ""), context);
        context.screen().print(lines);
        return ResultView.NONE;
    }

    /** Each begins with + if a space should follow it, and otherwise with -. */
    private List<Line> offers(String typed, CommandContext context) throws ClientException, InterruptedException {
        List<Word> words = LineSplitter.scan(typed);
        if (!chooseTargets(words, typed, context)) {
            return List.of();
        }
        boolean quoted = !words.isEmpty() && words.get(words.size() - 1).unclosed();
        Completions found = new Completer(context.runner()).complete(typed);
        int replaced = Math.max(0, typed.length() - (word.length() - 1));
        List<Line> offers = new ArrayList<>();
        for (Completer.Candidate candidate : found.candidates()) {
            // Names come from the inspected program, and the shell will run the line that contains them.
            String text = candidate.text();
            if (shell == Shell.BASH && !quoted) {
                text = text.replaceAll("[^\\w.,/:@#=+\\-\\P{ASCII}]", "\\\\$0");
            } else if (shell == Shell.BASH && text.matches(".*[\"'`$!\\\\].*")) {
                continue;
            }
            String whole = typed.substring(0, found.start()) + text;
            offers.add(Line.of((candidate.isWhole() && !quoted ? "+" : "-")
                    + whole.substring(Math.min(replaced, whole.length()))));
        }
        return offers;
    }

    /** Returns false for a JVM that is not listening, since Tab must never attach to one. */
    private static boolean chooseTargets(List<Word> words, String typed, CommandContext context)
            throws ClientException, InterruptedException {
        List<String> targets = new ArrayList<>();
        for (int i = 1; i < words.size(); i++) {
            if (words.get(i - 1).text().matches("-t|--target") && words.get(i).end() < typed.length()) {
                targets.add(LineSplitter.expandTilde(words.get(i).text()));
            }
        }
        context.session().want(targets);
        for (String target : targets) {
            List<Program> matches = context.session().discovery().programs().stream()
                    .filter(program -> target.equals(String.valueOf(program.pid()))
                            || program.name().toLowerCase(Locale.ROOT).contains(target.toLowerCase(Locale.ROOT)))
                    .toList();
            if (!matches.stream().allMatch(Program::listening)) {
                return false;
            }
        }
        return true;
    }
}
