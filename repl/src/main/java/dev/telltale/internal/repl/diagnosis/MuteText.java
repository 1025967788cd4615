package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.settings.Mute;
import dev.telltale.internal.client.settings.MutedFindings;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.text.Suggestions;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads and completes a {@link Mute} on the command line. */
final class MuteText {
    static final String LABEL = "RULE";

    private static final List<String> RULES =
            Stream.of(FindingRule.values()).map(FindingRule::id).toList();

    private MuteText() {}

    static Mute parse(String text) throws UsageException {
        try {
            return Mute.parse(text);
        } catch (IllegalArgumentException e) {
            String rule = text.split(":", 2)[0].strip().toLowerCase(Locale.ROOT);
            String guess = RULES.contains(rule) ? "" : Suggestions.didYouMean(rule, RULES);
            throw new UsageException(e.getMessage()
                    + (RULES.contains(rule) || !guess.isEmpty()
                            ? guess
                            : " Each finding begins with its rule's name."));
        }
    }

    /** The rules, and once one has been typed, the places of its stored mutes and its present findings. */
    static List<String> completions(String word, CommandContext context) {
        List<String> rules =
                RULES.stream().filter(rule -> rule.startsWith(word)).toList();
        if (rules.size() > 1) {
            return rules;
        }
        Stream<Mute> found = context.session().current().stream()
                .flatMap(open -> new Doctor(open.model()).examine().stream())
                .map(Mute::of);
        Stream<Mute> places = Stream.concat(MutedFindings.ofUser().read().mutes().stream(), found);
        return Stream.concat(rules.stream(), places.map(Mute::toString)).toList();
    }
}
