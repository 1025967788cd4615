package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.reply.CodeMatches;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.text.TextFormats;
import java.util.List;

/** What {@code classes} and {@code methods} have in common: how many results to ask for, and what to say about them. */
final class SearchNotes {
    private static final int LIMIT_FOR_PEOPLE = 100;

    private SearchNotes() {}

    /** A script gets every result. */
    static int limit(boolean all, CommandContext context) {
        return all || context.json() ? Integer.MAX_VALUE : LIMIT_FOR_PEOPLE;
    }

    static String noMatch(String what, CodeMatches<?> matches, String advice) {
        List<String> suggestions = matches.suggestions();
        return "No " + what + ". "
                + (suggestions.isEmpty() ? advice : "Did you mean " + String.join(", ", suggestions) + "?");
    }

    static void noteIfIncomplete(CodeMatches<?> matches, CommandContext context) {
        if (matches.total() > matches.found().size()) {
            context.note(
                    "These are the first " + TextFormats.count(matches.found().size()) + " of "
                            + TextFormats.count(matches.total()) + ". Narrow the pattern, or add `--all`.");
        }
    }
}
