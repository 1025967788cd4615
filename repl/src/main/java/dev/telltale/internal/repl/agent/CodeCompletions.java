package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.command.CommandContext;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Completes the names of classes and methods from the running program. */
final class CodeCompletions {
    private static final int LIMIT = 20_000;

    private CodeCompletions() {}

    /** A package at a time, or a class by its simple name. The ending follows a whole class name. */
    static List<String> complete(String word, String ending, CommandContext context)
            throws ClientException, InterruptedException {
        // Tab in a shell must not be what first loads the agent into a program.
        if (context.session().current().isEmpty() || word.contains("*")) {
            return List.of();
        }
        int hash = word.indexOf('#');
        if (hash > 0) {
            return context.call("methods", Map.of("class", word + "*")).objects("methods").stream()
                    .map(method -> word.substring(0, hash + 1) + method.text("name"))
                    .toList();
        }
        List<Message> classes = context.call("classes", Map.of("pattern", word + "*", "limit", LIMIT))
                .objects("classes");
        boolean anyOwn = classes.stream().anyMatch(type -> type.flag("application"));
        Set<String> words = new TreeSet<>();
        for (Message type : classes) {
            String name = type.text("name");
            if ((anyOwn && !type.flag("application")) || name.matches(".*\\$(\\d|\\$|Proxy).*")) {
                continue;
            }
            int dot = name.indexOf('.', word.length());
            if (name.startsWith(word)) {
                words.add(dot < 0 ? name + ending : name.substring(0, dot + 1));
            } else {
                words.add(name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1) + ending);
            }
        }
        return List.copyOf(words);
    }
}
