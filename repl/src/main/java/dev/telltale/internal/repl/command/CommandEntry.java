package dev.telltale.internal.repl.command;

import java.util.List;
import java.util.function.Supplier;

/**
 * A command, as {@code help} lists it. Picocli looks at the action only when the command is used, which keeps start-up short.
 *
 * @param summary up to 60 characters, with no full stop
 */
public record CommandEntry(
        String name, Section section, String summary, Supplier<CommandAction> action, List<String> aliases) {
    /** The headings of {@code help}, in order. */
    public enum Section {
        WATCH("See what is happening"),
        REGISTRY("See what there is"),
        HANDLERS("Handlers and metrics"),
        CODE("Look inside any code"),
        FILES("Keep and compare"),
        CONSOLE("Programs and this console");

        private final String title;

        Section(String title) {
            this.title = title;
        }

        public String title() {
            return title;
        }
    }

    public CommandEntry(
            String name, Section section, String summary, Supplier<CommandAction> action, String... aliases) {
        this(name, section, summary, action, List.of(aliases));
    }
}
