package dev.telltale.internal.client.discovery;

import java.io.File;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * What a JVM was asked to run.
 *
 * @param options the JVM's own options, with argument files read
 * @param main the main class, jar, module or source file; empty if that is not known
 * @param arguments the program's arguments. One that holds spaces may be split
 * @param firstClassPathEntry empty if there is none
 */
record JavaCommand(List<String> options, String main, List<String> arguments, String firstClassPathEntry) {
    private static final Set<String> CLASS_PATH_OPTIONS = Set.of("-cp", "-classpath", "--class-path");
    private static final Set<String> OTHER_OPTIONS_WITH_A_VALUE = Set.of(
            "-p",
            "--module-path",
            "--upgrade-module-path",
            "--add-modules",
            "--limit-modules",
            "--add-opens",
            "--add-exports",
            "--add-reads",
            "--patch-module",
            "--enable-native-access",
            "--source");
    private static final Pattern FILE_WORD = Pattern.compile("#[^\\n]*+|(?:[^\\s\"']++|\"[^\"]*+\"|'[^']*+')++");

    /**
     * @param words the command line after the launcher; empty where the system does not give it
     * @param argumentFiles gives the text of an argument file, or nothing if it has been deleted
     * @param counters what the JVM publishes. They fill in what the command line lacks, but cut long texts short
     */
    static JavaCommand of(List<String> words, UnaryOperator<String> argumentFiles, Map<String, String> counters) {
        Deque<String> rest = new ArrayDeque<>(words);
        List<String> options = new ArrayList<>();
        String classPath = "";
        boolean whole = !words.isEmpty();
        while (!rest.isEmpty() && rest.getFirst().matches("(?s)[-@].*")) {
            String option = rest.removeFirst();
            if (option.startsWith("@")) {
                // An argument file cannot name another one.
                List<String> inFile = wordsOfFile(argumentFiles.apply(option.substring(1)));
                whole &= !inFile.isEmpty();
                for (int i = inFile.size() - 1; i >= 0; i--) {
                    rest.addFirst(inFile.get(i).replaceFirst("^@+", ""));
                }
            } else if (CLASS_PATH_OPTIONS.contains(option) && !rest.isEmpty()) {
                classPath = rest.removeFirst();
            } else if (OTHER_OPTIONS_WITH_A_VALUE.contains(option)) {
                rest.pollFirst();
            } else {
                options.add(option);
            }
        }
        String published = counters.getOrDefault("sun.rt.javaCommand", "");
        if (!whole && !published.isBlank()) {
            options.addAll(split(counters.getOrDefault("java.rt.vmArgs", "")));
            rest = new ArrayDeque<>(split(published));
        }
        String main = Objects.requireNonNullElse(rest.pollFirst(), "");
        String entries = counters.getOrDefault("java.property.java.class.path", classPath);
        return new JavaCommand(
                List.copyOf(options), main, split(String.join(" ", rest)), entries.split(File.pathSeparator, 2)[0]);
    }

    /** The value of a {@code -D} option, or empty. */
    String property(String name) {
        String prefix = "-D" + name + "=";
        return options.stream()
                .filter(option -> option.startsWith(prefix))
                .map(option -> option.substring(prefix.length()))
                .findFirst()
                .orElse("");
    }

    static List<String> split(String text) {
        return text.isBlank() ? List.of() : List.of(text.strip().split("\\s+"));
    }

    private static List<String> wordsOfFile(String text) {
        return FILE_WORD
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .filter(word -> !word.startsWith("#"))
                .map(word -> word.replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2"))
                .toList();
    }
}
