package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.command.LineSplitter.Word;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.TextLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Works out what may come at the cursor, for the REPL, the dashboard and the shells alike. */
public final class Completer {
    private static final Screen SILENT = new Screen() {
        @Override
        public TextLayout layout() {
            return new TextLayout(TextLayout.UNLIMITED, false);
        }

        @Override
        public void print(List<Line> lines) {}
    };

    private final CommandRunner runner;

    /** Each candidate replaces the text from {@code start} to the cursor. */
    public record Completions(int start, List<Candidate> candidates) {}

    /** @param description may be empty */
    public record Candidate(String text, String description) {
        /** Whether a space should follow. */
        public boolean isWhole() {
            return !text.matches(".*[.#=/\\\\]");
        }
    }

    public Completer(CommandRunner runner) {
        this.runner = runner;
    }

    /** @param line the text before the cursor */
    public Completions complete(String line) {
        List<Word> scanned = LineSplitter.scan(line);
        boolean inWord = !scanned.isEmpty() && scanned.get(scanned.size() - 1).end() == line.length();
        List<String> before = scanned.subList(0, scanned.size() - (inWord ? 1 : 0)).stream()
                .map(Word::text)
                .toList();
        int start = inWord ? scanned.get(scanned.size() - 1).start() : line.length();
        start += start < line.length() && "\"'".indexOf(line.charAt(start)) >= 0 ? 1 : 0;
        Completions found = complete(before, line.substring(start));
        return new Completions(start + found.start, found.candidates);
    }

    /** The start that this returns is an index into the word. */
    public Completions complete(List<String> before, String word) {
        int value = word.indexOf('=') + 1;
        if (word.matches("(?s)--[\\w-]+=.*")) {
            Completions found = complete(
                    Stream.concat(before.stream(), Stream.of(word.substring(0, value - 1)))
                            .toList(),
                    word.substring(value));
            return new Completions(value + found.start, found.candidates);
        }
        int filterAt = before.lastIndexOf("--where");
        boolean inFilter = filterAt >= 0
                && !word.startsWith("-")
                && before.subList(filterAt + 1, before.size()).stream().noneMatch(LineSplitter::isOption);
        int start = inFilter
                ? word.length() - word.replaceFirst("(?s).*[ (=<>~\"']", "").length()
                : 0;
        String typed = word.substring(start);
        try {
            List<Candidate> all = inFilter
                    ? plain(LiveCompletions.inFilter(
                            String.join(" ", before.subList(filterAt + 1, before.size())) + " "
                                    + word.substring(0, start),
                            before.subList(0, filterAt),
                            runner.context(SILENT)))
                    : candidates(before, word);
            return new Completions(
                    start,
                    all.stream()
                            .filter(each -> each.text.startsWith(typed)
                                    && Line.of(each.text).toString().equals(each.text))
                            .distinct()
                            .toList());
        } catch (ClientException | IllegalArgumentException noCompletions) {
            return new Completions(start, List.of());
        } catch (InterruptedException e) {
            return new Completions(start, List.of());
        }
    }

    private List<Candidate> candidates(List<String> before, String word) throws ClientException, InterruptedException {
        CommandContext context = runner.context(SILENT);
        int index = CommandRunner.commandIndex(before);
        if (index > before.size()) {
            return plain(LiveCompletions.of("TARGET", word, context));
        } else if (index == before.size()) {
            return word.startsWith("-")
                    ? plain(List.of("--target", "--json", CommandInvocation.NO_INSTRUMENT, "--help", "--version"))
                    : runner.listings().stream()
                            .map(listing -> new Candidate(listing.name(), listing.summary()))
                            .toList();
        }
        Optional<CommandEntry> listing = runner.find(before.get(index));
        if (listing.isEmpty()) {
            return List.of();
        }
        CommandInvocation invocation = new CommandInvocation(listing.get());
        ArgSpec argument = argumentAt(invocation.spec(), before.subList(index + 1, before.size()));
        if (argument == null || (argument.isPositional() && word.startsWith("-"))) {
            return invocation.spec().options().stream()
                    .filter(option -> !option.hidden())
                    .map(option -> new Candidate(
                            option.longestName(),
                            String.join(" ", option.description()).replace("`", "")))
                    .toList();
        }
        List<String> values = new ArrayList<>(invocation.action().complete(argument.paramLabel(), word, context));
        if (values.isEmpty() && argument.completionCandidates() != null) {
            boolean isEnum = argument.typeInfo().isEnum();
            argument.completionCandidates()
                    .forEach(value -> values.add(isEnum ? value.toLowerCase(Locale.ROOT) : value));
        }
        return plain(values.isEmpty() ? LiveCompletions.of(argument.paramLabel(), word, context) : values);
    }

    private static @Nullable ArgSpec argumentAt(CommandSpec spec, List<String> arguments) {
        int position = 0;
        for (int i = 0; i < arguments.size(); i++) {
            OptionSpec option = spec.optionsMap().get(arguments.get(i));
            if (option != null && option.arity().min() > 0 && ++i == arguments.size()) {
                return option;
            }
            position += option == null && !arguments.get(i).startsWith("-") ? 1 : 0;
        }
        int index = position;
        return spec.positionalParameters().stream()
                .filter(parameter -> parameter.index().contains(index))
                .findFirst()
                .orElse(null);
    }

    private static List<Candidate> plain(List<String> texts) {
        return texts.stream().map(text -> new Candidate(text, "")).toList();
    }
}
