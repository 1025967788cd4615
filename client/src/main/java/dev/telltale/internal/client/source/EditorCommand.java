package dev.telltale.internal.client.source;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The words that open a file at a line in one editor.
 *
 * @param needsTerminal whether the editor runs inside a terminal, as Vim does
 */
record EditorCommand(List<String> words, boolean needsTerminal) {
    private static final Pattern WORD = Pattern.compile("(?:\"[^\"]*\"|'[^']*'|[^\\s\"'])++");
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*)\"|'([^']*)'");
    private static final Set<String> IN_TERMINAL = Set.of(
            "vi",
            "vim",
            "nvim",
            "view",
            "nano",
            "pico",
            "micro",
            "hx",
            "helix",
            "kak",
            "joe",
            "mg",
            "ne",
            "mcedit",
            "ed",
            "editor",
            "sensible-editor");

    /** Splits a setting into words. Quotes keep spaces, and no other character is special. */
    static List<String> split(String setting) {
        return WORD.matcher(setting)
                .results()
                .map(word -> QUOTED.matcher(word.group()).replaceAll("$1$2"))
                .toList();
    }

    /** @param given a program and its options. Without {@code {file}} among them, the editor's usual arguments are added */
    static EditorCommand of(List<String> given, Path file, int line) {
        String program = given.get(0)
                .replaceFirst(".*[/\\\\]", "")
                .toLowerCase(Locale.ROOT)
                .replaceFirst("(64)?\\.(exe|cmd|bat|sh)$", "");
        List<String> words = new ArrayList<>(given);
        if (given.stream().noneMatch(word -> word.contains("{file}"))) {
            words.addAll(usualArguments(program));
        }
        words.replaceAll(word -> word.replace("{line}", String.valueOf(line))
                .replace("{file}", file.toAbsolutePath().toString()));
        boolean emacsInTerminal =
                program.startsWith("emacs") && given.stream().anyMatch(Set.of("-nw", "-t", "--tty")::contains);
        return new EditorCommand(words, IN_TERMINAL.contains(program) || emacsInTerminal);
    }

    private static List<String> usualArguments(String program) {
        return switch (program) {
            case "idea", "intellij-idea-community", "intellij-idea-ultimate", "studio", "kate", "mate" ->
                List.of("--line", "{line}", "{file}");
            case "code", "code-insiders", "codium", "cursor" -> List.of("--goto", "{file}:{line}");
            case "subl", "zed", "hx", "helix", "eclipse" -> List.of("{file}:{line}");
            case "netbeans" -> List.of("--open", "{file}:{line}");
            case "notepad++" -> List.of("-n{line}", "{file}");
            case "vi",
                    "vim",
                    "nvim",
                    "view",
                    "gvim",
                    "mvim",
                    "nano",
                    "pico",
                    "micro",
                    "kak",
                    "joe",
                    "mg",
                    "ne",
                    "mcedit",
                    "emacs",
                    "emacsclient",
                    "gedit",
                    "geany",
                    "editor",
                    "sensible-editor" -> List.of("+{line}", "{file}");
            default -> List.of("{file}");
        };
    }
}
