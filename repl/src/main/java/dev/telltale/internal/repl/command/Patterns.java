package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.repl.text.Suggestions;
import java.util.List;
import java.util.Optional;

/** Matches patterns for commands. A pattern that matches a span's prefix also covers that span's events. */
public final class Patterns {
    private Patterns() {}

    public static boolean covers(NamePattern pattern, String name) {
        return ShortNames.matches(pattern, name) || ShortNames.matches(pattern, Names.prefix(name));
    }

    public static boolean coversSpan(NamePattern pattern, String prefix) {
        return ShortNames.matches(pattern, prefix) || ShortNames.matches(pattern, prefix + Names.STOP);
    }

    /** A message for the user if the pattern covers no registered name. */
    public static Optional<String> noMatchMessage(NamePattern pattern, Model model) {
        List<String> names = model.names().stream().map(NameInfo::name).toList();
        if (names.isEmpty()) {
            return Optional.of("No event is registered. In a running program, `instrument` and `trace` add some.");
        } else if (pattern.toString().equals("**") || names.stream().anyMatch(name -> covers(pattern, name))) {
            return Optional.empty();
        }
        String guess = names.stream().anyMatch(name -> name.startsWith(pattern + "."))
                ? " Did you mean \"" + pattern + ".**\"?"
                : Suggestions.didYouMean(
                        pattern.toString(), names.stream().map(Names::prefix).toList());
        return Optional.of(
                "No event matches " + pattern + " so far." + (guess.isEmpty() ? " `events` lists them." : guess));
    }

    /** As {@link #warnIfNoMatch}, for a pattern that the program itself matches. It knows only full names. */
    public static void warnIfNoFullMatch(NamePattern pattern, Model model, CommandContext context) {
        List<String> covered = model.names().stream()
                .map(NameInfo::name)
                .filter(name -> covers(pattern, name))
                .toList();
        if (!covered.isEmpty()
                && covered.stream().noneMatch(name -> pattern.matches(name) || pattern.matches(Names.prefix(name)))) {
            context.warn(pattern + " is a short name, and this needs the full one, such as `"
                    + Names.prefix(covered.get(0)) + "`.");
        }
        warnIfNoMatch(pattern, model, context);
    }

    /** Only a warning, because a matching name may be registered later. */
    public static void warnIfNoMatch(NamePattern pattern, Model model, CommandContext context) {
        noMatchMessage(pattern, model).ifPresent(context::warn);
    }
}
