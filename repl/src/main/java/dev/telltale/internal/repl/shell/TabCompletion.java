package dev.telltale.internal.repl.shell;

import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.Completer;
import dev.telltale.internal.repl.command.Completer.Completions;
import java.util.List;
import org.jline.reader.Candidate;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;

/** Gives JLine our completions. It is also the parser, because a completion may replace only a part of a word. */
final class TabCompletion implements Parser, org.jline.reader.Completer {
    private final Completer completer;

    TabCompletion(CommandRunner runner) {
        completer = new Completer(runner);
    }

    @Override
    public ParsedLine parse(String line, int cursor, ParseContext context) {
        return new Parsed(
                line,
                cursor,
                context == ParseContext.COMPLETE
                        ? completer.complete(line.substring(0, cursor))
                        : new Completions(cursor, List.of()));
    }

    @Override
    public boolean isEscapeChar(char c) {
        return false;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        if (line instanceof Parsed parsed) {
            // JLine aligns descriptions to the right, so they are padded to one length to start in the same column.
            int longest = parsed.found.candidates().stream()
                    .mapToInt(each -> each.description().length())
                    .max()
                    .orElse(0);
            for (Completer.Candidate each : parsed.found.candidates()) {
                String description = longest == 0
                        ? null
                        : each.description()
                                + " ".repeat(longest - each.description().length());
                candidates.add(new Candidate(
                        each.text(), each.text(), null, description, null, null, each.isWhole() && !parsed.inQuotes()));
            }
        }
    }

    private record Parsed(String line, int cursor, Completions found) implements CompletingParsedLine {
        boolean inQuotes() {
            String before = line.substring(0, found.start());
            return before.chars().filter(c -> c == '"' || c == '\'').count() % 2 == 1;
        }

        @Override
        public String word() {
            return line.substring(found.start(), cursor);
        }

        @Override
        public int wordCursor() {
            return word().length();
        }

        @Override
        public int wordIndex() {
            return 0;
        }

        @Override
        public List<String> words() {
            return List.of(word());
        }

        @Override
        public CharSequence escape(CharSequence candidate, boolean complete) {
            return candidate.toString().contains(" ") && !inQuotes()
                    ? "\"" + candidate + (complete ? "\"" : "")
                    : candidate;
        }

        @Override
        public int rawWordCursor() {
            return wordCursor();
        }

        @Override
        public int rawWordLength() {
            return wordCursor();
        }
    }
}
