package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.discovery.Program;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.repl.text.TextFormats;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Completions that come from the program and the file system. */
final class LiveCompletions {
    private static final Pattern AWAITING_VALUE = Pattern.compile("([^\\s(=!<>~]+)\\s*[=!<>~]+\\s*[\"']?$");
    private static final Pattern AWAITING_FIELD = Pattern.compile("(^|\\(|\\b(and|or|not)\\s)\\s*$");
    private static final int MAX_VALUES = 50;

    private LiveCompletions() {}

    static List<String> of(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return switch (label) {
            case "PATTERN", "NAME" -> names(model(context), word, label.equals("PATTERN"));
            case "FILE", "DIR", "BEFORE", "AFTER" -> files(word);
            case "TARGET" -> targets(word, context);
            default -> List.of();
        };
    }

    /** Fields, their recent values, or the words that join conditions, whichever may follow the text. */
    static List<String> inFilter(String text, List<String> command, CommandContext context)
            throws ClientException, InterruptedException {
        Model model = model(context);
        Predicate<String> wanted = command.stream()
                .skip(1)
                .filter(word -> word.matches("[^-].*[.*].*"))
                .flatMap(word -> covered(word, model).stream())
                .findFirst()
                .orElse(name -> true);
        Set<String> words = new TreeSet<>();
        Matcher value = AWAITING_VALUE.matcher(text);
        if (value.find()) {
            for (EventRecord event : model.recentEvents()) {
                if (words.size() < MAX_VALUES
                        && wanted.test(event.name())
                        && event.field(value.group(1)) instanceof String found
                        && TextFormats.value(found).equals(found)) {
                    words.add(found);
                }
            }
        } else if (AWAITING_FIELD.matcher(text).find()) {
            words.addAll(List.of("duration", "name", "thread", "program", "not"));
            model.names().stream().filter(name -> wanted.test(name.name())).forEach(name -> addFields(name, words));
        } else if (text.matches("(?s).*[=<>~]\\s*\\S+\\s+")) {
            words.addAll(List.of("and", "or"));
        }
        return List.copyOf(words);
    }

    /** The names that a word matches as a pattern. Empty if it is something else, such as a target or a file. */
    private static Optional<Predicate<String>> covered(String word, Model model) {
        try {
            NamePattern pattern = NamePattern.parse(word);
            Predicate<String> covers = name -> pattern.matches(name) || pattern.matches(Names.prefix(name));
            return model.names().stream().map(NameInfo::name).anyMatch(covers) ? Optional.of(covers) : Optional.empty();
        } catch (IllegalArgumentException noPattern) {
            return Optional.empty();
        }
    }

    private static void addFields(NameInfo name, Set<String> fields) {
        name.measurements().forEach(field -> fields.add(field.key()));
        name.metadata().forEach(field -> fields.add(field.key()));
        if (name.latest() != null) {
            fields.addAll(name.latest().measurements().keySet());
            fields.addAll(name.latest().metadata().keySet());
        }
    }

    /** A recording that is still being read offers what it has so far. */
    private static Model model(CommandContext context) throws ClientException, InterruptedException {
        return context.session().current().isPresent()
                ? context.session().current().get().model()
                : context.model();
    }

    /** One segment at a time, as paths are completed. A span is offered by its prefix. */
    private static List<String> names(Model model, String word, boolean wildcards) {
        Set<String> names = new TreeSet<>();
        Set<String> spans = new TreeSet<>();
        model.prefixes().forEach(prefix -> spans.add(prefix.prefix()));
        for (NameInfo info : model.names()) {
            String prefix = Names.prefix(info.name());
            String name = spans.contains(prefix) && word.length() <= prefix.length() ? prefix : info.name();
            if (name.startsWith(word)) {
                int dot = name.indexOf('.', word.length());
                names.add(dot < 0 ? name : name.substring(0, dot + 1));
            }
        }
        if (wildcards && names.size() > 1 && (word.endsWith(".") || word.isEmpty())) {
            names.add(word + "**");
        }
        return List.copyOf(names);
    }

    private static List<String> targets(String word, CommandContext context)
            throws ClientException, InterruptedException {
        List<String> targets = new ArrayList<>(word.isEmpty() ? List.of() : files(word));
        List<Program> programs = context.session().discovery().programs();
        for (Program program : programs) {
            boolean unique = programs.stream()
                            .filter(other -> other.name().equals(program.name()))
                            .count()
                    == 1;
            boolean byName = unique && !program.name().contains(" ") && !word.matches("\\d+");
            targets.add(byName ? program.name() : String.valueOf(program.pid()));
        }
        return targets;
    }

    private static List<String> files(String word) {
        String folder = word.substring(0, Math.max(word.lastIndexOf('/'), word.lastIndexOf(File.separatorChar)) + 1);
        File[] files = new File(folder.isEmpty() ? "." : LineSplitter.expandTilde(folder)).listFiles();
        Set<String> names = new TreeSet<>();
        for (File file : files == null ? new File[0] : files) {
            if (!file.getName().startsWith(".") || word.startsWith(folder + ".")) {
                names.add(folder + file.getName() + (file.isDirectory() ? "/" : ""));
            }
        }
        return List.copyOf(names);
    }
}
