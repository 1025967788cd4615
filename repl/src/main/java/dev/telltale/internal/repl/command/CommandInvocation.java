package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.filter.FilterException;
import dev.telltale.internal.repl.text.Suggestions;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.OverwrittenOptionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** A new action, with picocli's model of it and the options that every command has. */
public final class CommandInvocation {
    static final String NO_INSTRUMENT = "--no-instrument";
    static final String SOURCE_PATH = "--source-path";

    /** The commands that show source code, and so list {@link #SOURCE_PATH} in their help. */
    private static final Set<String> SHOWING_SOURCE = Set.of("code", "doctor", "repl", "ui");

    private final CommandEntry listing;
    private final CommandAction action;
    private final CommandLine parser;
    private final boolean sharesSourcePath;
    final Shared shared = new Shared();

    static final class Shared {
        @Option(names = "--json", description = "Print one JSON object a line")
        boolean json;

        @Option(
                names = {"-t", "--target"},
                paramLabel = "TARGET",
                description = "A pid, part of a name, a socket, a recording or a jar")
        List<String> targets = new ArrayList<>();

        @Option(
                names = {"-h", "--help"},
                usageHelp = true,
                hidden = true)
        boolean help;
    }

    static {
        // Picocli would otherwise look for these by reflection at every start.
        System.setProperty("picocli.converters.excludes", "java\\.sql\\..*,java\\.time\\..*");
        System.setProperty("picocli.disable.closures", "true");
    }

    public CommandInvocation(CommandEntry listing) {
        this.listing = listing;
        action = listing.action().get();
        parser = new CommandLine(CommandSpec.forAnnotatedObjectLenient(action))
                .addMixin("shared", shared)
                .registerConverter(NamePattern.class, CommandInvocation::pattern)
                .setCommandName(listing.name())
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setCaseInsensitiveEnumValuesAllowed(true);
        // "weave" has an option of its own with this name.
        sharesSourcePath = spec().findOption(SOURCE_PATH) == null;
        if (sharesSourcePath) {
            spec().addOption(OptionSpec.builder(SOURCE_PATH)
                    .type(List.class)
                    .auxiliaryTypes(String.class)
                    .arity("1")
                    .paramLabel("PATH")
                    .description("A project, source folder or sources jar to find code in")
                    .hidden(!SHOWING_SOURCE.contains(listing.name()))
                    .build());
        }
        if (spec().findOption(NO_INSTRUMENT) == null) {
            // Every command accepts it, so that a script need not know which of them would switch spans on.
            spec().addOption(OptionSpec.builder(NO_INSTRUMENT)
                    .type(boolean.class)
                    .description("Do not switch the ready spans on")
                    .hidden(policy() == Policy.NEVER)
                    .build());
        }
    }

    /** When this command, run once from a shell, switches the ready spans on. */
    Policy policy() {
        AutoInstrument marked = action.getClass().getAnnotation(AutoInstrument.class);
        return marked == null ? Policy.NEVER : marked.value();
    }

    /** Call this after {@link #parse}. */
    boolean forbidsInstrumenting() {
        return parser.getParseResult().matchedOptionValue(NO_INSTRUMENT, false);
    }

    /** Call this after {@link #parse}. Each value may hold several paths, as a class path does. */
    List<Path> sourcePath() throws UsageException {
        List<Path> paths = new ArrayList<>();
        List<String> values =
                sharesSourcePath ? parser.getParseResult().matchedOptionValue(SOURCE_PATH, List.of()) : List.of();
        for (String value : values) {
            for (String text : value.split(File.pathSeparator, -1)) {
                // In the REPL no shell has expanded the tilde.
                File file =
                        new File(text.startsWith("~/") ? System.getProperty("user.home") + text.substring(1) : text);
                if (!file.exists()) {
                    throw new UsageException(SOURCE_PATH + " names \"" + text
                            + "\", which does not exist. Give a project's folder, a source folder or a sources jar.");
                }
                paths.add(file.toPath());
            }
        }
        return paths;
    }

    public CommandAction action() {
        return action;
    }

    public CommandSpec spec() {
        return parser.getCommandSpec();
    }

    /** Fills the action's fields. An invalid filter throws {@link FilterException}. */
    public void parse(List<String> arguments) throws UsageException {
        try {
            parser.parseArgs(arguments.toArray(String[]::new));
        } catch (ParameterException e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof FilterException filter) {
                    throw filter;
                } else if (cause instanceof TypeConversionException own && own.getMessage() != null) {
                    throw new UsageException(own.getMessage().matches("(--|\").*") ? own.getMessage() : explain(e));
                }
            }
            throw new UsageException(explain(e));
        }
    }

    /** Such as {@code tail PATTERN [OPTIONS]}. */
    public String usage() {
        StringBuilder usage = new StringBuilder(listing.name());
        for (ArgSpec parameter : spec().positionalParameters()) {
            String label = parameter.paramLabel() + (parameter.isMultiValue() ? "..." : "");
            usage.append(' ').append(parameter.arity().min() == 0 ? "[" + label + "]" : label);
        }
        for (OptionSpec option : spec().options()) {
            usage.append(option.required() ? " " + option.longestName() + " " + option.paramLabel() : "");
        }
        return usage.toString();
    }

    private String explain(ParameterException e) {
        String help = " \"help " + listing.name() + "\" has examples.";
        if (e instanceof UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            if (usage().endsWith(" COMMAND...")
                    && !spec().positionalParameters().get(0).stringValues().isEmpty()) {
                return "Put -- before the command, so that " + word + " goes to it: telltale " + listing.name()
                        + " -- COMMAND.";
            } else if (!word.startsWith("-")) {
                return "\"" + word + "\" is one word too many for \"" + usage() + "\". In a shell, put quotes round"
                        + " patterns and filters.";
            }
            String guess = Suggestions.didYouMean(
                    word.split("=", 2)[0], spec().optionsMap().keySet());
            return listing.name() + " has no option " + word + "." + (guess.isEmpty() ? help : guess);
        } else if (e instanceof MissingParameterException missing
                && !missing.getMissing().isEmpty()) {
            ArgSpec first = missing.getMissing().get(0);
            return first instanceof OptionSpec option
                    ? listing.name() + " needs " + option.longestName() + " with its " + option.paramLabel() + "."
                            + help
                    : listing.name() + " needs its " + first.paramLabel() + ": " + usage() + "." + help;
        }
        if (e instanceof OverwrittenOptionException twice && twice.getOverwritten() instanceof OptionSpec option) {
            return option.longestName() + " is given twice. Give it once"
                    + (option.paramLabel().equals("FILTER") ? ", and join the conditions with \"and\"." : ".");
        } else if (e.getArgSpec() instanceof OptionSpec option
                && e.getValue() != null
                && (option.typeInfo().isMap() || option.type() == int.class)) {
            return option.longestName() + " takes "
                    + (option.typeInfo().isMap() ? option.paramLabel() : "a whole number") + ", and not \""
                    + e.getValue() + "\".";
        } else if (e.getArgSpec() != null && e.getArgSpec().typeInfo().isEnum() && e.getValue() != null) {
            ArgSpec argument = e.getArgSpec();
            return (argument instanceof OptionSpec option ? option.longestName() : argument.paramLabel())
                    + " is one of "
                    + String.join(", ", argument.completionCandidates()).toLowerCase(Locale.ROOT) + ", and not \""
                    + e.getValue() + "\".";
        }
        String message = String.valueOf(e.getMessage())
                .replaceFirst("^Invalid value for positional parameter at index [^ ]+ \\([^)]*\\): ", "");
        return message + (message.endsWith(".") ? "" : ".") + help;
    }

    private static NamePattern pattern(String text) {
        try {
            return NamePattern.parse(text);
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }
}
