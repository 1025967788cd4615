package dev.telltale.internal.repl.shell;

import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.LineSplitter;
import dev.telltale.internal.repl.command.LineSplitter.Word;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import java.util.List;
import org.jline.reader.LineReader;
import org.jline.reader.impl.DefaultHighlighter;
import org.jline.utils.AttributedString;

/** Colours the line as it is typed. A first word that is not the start of any command turns red. */
final class Highlighting extends DefaultHighlighter {
    private final CommandRunner runner;

    Highlighting(CommandRunner runner) {
        this.runner = runner;
    }

    @Override
    public AttributedString highlight(LineReader reader, String buffer) {
        if (reader.getSearchTerm() != null || !Text.escape(buffer).equals(buffer)) {
            return super.highlight(reader, buffer);
        }
        List<Word> words = LineSplitter.scan(buffer);
        int command = CommandRunner.commandIndex(words.stream().map(Word::text).toList());
        Line line = new Line();
        int end = 0;
        for (int i = 0; i < words.size(); i++) {
            Word word = words.get(i);
            String raw = buffer.substring(word.start(), word.end());
            line.add(buffer.substring(end, word.start())).add(raw, i == command ? commandStyle(raw) : style(raw));
            end = word.end();
        }
        // The last piece of text gets a style, so that trailing spaces are not trimmed.
        return AttributedString.fromAnsi(
                line.add(buffer.substring(end), Style.DIM).toAnsi());
    }

    private Style commandStyle(String word) {
        if (runner.find(word).isPresent()) {
            return Style.COMMAND;
        }
        boolean mayBecomeOne = word.endsWith("telltale")
                || runner.listings().stream().anyMatch(listing -> listing.name().startsWith(word));
        return mayBecomeOne ? Style.PLAIN : Style.ERROR;
    }

    private static Style style(String word) {
        if (LineSplitter.isOption(word)) {
            return Style.WARNING;
        } else if (word.startsWith("\"") || word.startsWith("'")) {
            return Style.GOOD;
        } else if (word.matches("and|or|not")) {
            return Style.STRONG;
        }
        return word.matches("\\D.*[.#].*") ? Style.NAME : Style.PLAIN;
    }
}
