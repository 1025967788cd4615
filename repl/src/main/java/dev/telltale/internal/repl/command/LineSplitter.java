package dev.telltale.internal.repl.command;

import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.protocol.filter.FilterException;
import java.util.ArrayList;
import java.util.List;

/**
 * Splits a typed line into words. Quotes group as in a shell, and # at the start of a word begins a comment. To allow
 * Windows paths, a backslash is an ordinary character, except before a quote inside double quotes.
 */
public final class LineSplitter {
    private static final int MAX_FILTER_WORDS = 200;

    private LineSplitter() {}

    /** A word without its quotes, and where it lies in the line. */
    public record Word(String text, int start, int end, boolean unclosed) {}

    public static List<Word> scan(String line) {
        List<Word> words = new ArrayList<>();
        int i = 0;
        while (i < line.length() && line.charAt(i) != '#') {
            if (isSpace(line.charAt(i))) {
                i++;
                continue;
            }
            int start = i;
            StringBuilder text = new StringBuilder();
            char quote = 0;
            for (; i < line.length() && (quote != 0 || !isSpace(line.charAt(i))); i++) {
                char c = straightenQuotes(line.charAt(i));
                if (quote == '"' && line.startsWith("\\\"", i)) {
                    text.append(line.charAt(++i));
                } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
                    quote = quote == 0 ? c : 0;
                } else {
                    text.append(line.charAt(i));
                }
            }
            words.add(new Word(text.toString(), start, i, quote != 0));
        }
        return words;
    }

    /** The arguments in a line. The filter after {@code --where} needs no quotes. */
    public static List<String> arguments(String line) throws UsageException {
        List<Word> words = scan(line);
        if (!words.isEmpty() && words.get(words.size() - 1).unclosed) {
            Word last = words.get(words.size() - 1);
            throw new UsageException("A quote is not closed in " + line.substring(last.start) + ". Add its partner.");
        }
        List<String> arguments = new ArrayList<>();
        for (int i = 0; i < words.size(); i++) {
            arguments.add(
                    isQuote(line.charAt(words.get(i).start)) ? words.get(i).text : expandTilde(words.get(i).text));
            if (words.get(i).text.equals("--where") && i + 1 < words.size()) {
                int first = ++i;
                i = endOfFilter(line, words, first);
                boolean quoted = i == first && isQuote(line.charAt(words.get(i).start));
                arguments.add(quoted ? words.get(i).text : line.substring(words.get(first).start, words.get(i).end));
            }
        }
        return arguments;
    }

    /** Expands a tilde, as a shell would have. */
    public static String expandTilde(String word) {
        return word.startsWith("~/") ? System.getProperty("user.home") + word.substring(1) : word;
    }

    public static boolean isOption(String word) {
        return word.startsWith("--") || word.equals("-t") || word.equals("-h");
    }

    /** Finds the end of a filter. It runs to the next option, but excludes a last word that can only be a parameter. */
    private static int endOfFilter(String line, List<Word> words, int first) {
        if (isQuote(line.charAt(words.get(first).start))) {
            return first;
        }
        int last = first;
        while (last + 1 < words.size() && last - first < MAX_FILTER_WORDS && !isOption(words.get(last + 1).text)) {
            last++;
        }
        int from = words.get(first).start;
        boolean endsInParameter = last > first
                && words.get(last).text.matches(".*[.*#].*")
                && !isFilter(line.substring(from, words.get(last).end))
                && isFilter(line.substring(from, words.get(last - 1).end));
        return endsInParameter ? last - 1 : last;
    }

    private static boolean isFilter(String text) {
        try {
            Filter.parse(text);
            return true;
        } catch (FilterException e) {
            return false;
        }
    }

    private static boolean isQuote(char c) {
        return straightenQuotes(c) == '"' || straightenQuotes(c) == '\'';
    }

    /** Replaces curly quotes, which editors and chat programs insert, with straight ones. */
    private static char straightenQuotes(char c) {
        return c == '“' || c == '”' ? '"' : c == '‘' || c == '’' ? '\'' : c;
    }

    /** Includes the no-break space, which is common in commands copied from a web page. */
    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }
}
