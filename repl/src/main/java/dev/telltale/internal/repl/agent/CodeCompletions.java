package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.reply.LoadedClass;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.repl.command.CommandContext;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Completes the names of classes and methods from the running program. */
final class CodeCompletions {
    private static final int LIMIT = 20_000;

    private CodeCompletions() {}

    /** Completes one package segment, or a simple class name. {@code ending} is added after a complete class name. */
    static List<String> complete(String word, String ending, CommandContext context)
            throws ClientException, InterruptedException {
        // Pressing Tab in a shell must never load the agent into a program.
        if (context.session().current().isEmpty() || word.contains("*")) {
            return List.of();
        }
        int hash = word.indexOf('#');
        if (hash > 0) {
            return context.send(AgentProtocol.methods(word + "*", AgentProtocol.DEFAULT_LIMIT)).found().stream()
                    .map(method -> word.substring(0, hash + 1) + method.name())
                    .toList();
        }
        List<LoadedClass> classes =
                context.send(AgentProtocol.classes(word + "*", LIMIT)).found();
        boolean anyOwn = classes.stream().anyMatch(LoadedClass::application);
        Set<String> words = new TreeSet<>();
        for (LoadedClass type : classes) {
            String name = type.name();
            if ((anyOwn && !type.application()) || name.matches(".*\\$(\\d|\\$|Proxy).*")) {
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
