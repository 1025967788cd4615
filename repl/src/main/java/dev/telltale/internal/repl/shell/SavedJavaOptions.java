package dev.telltale.internal.repl.shell;

import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The JVM options in the user's environment. The launchers hide them from the console's own JVM, by moving each
 * variable to one whose name starts with {@code TELLTALE_SAVED_}.
 */
public final class SavedJavaOptions {
    private static final String PREFIX = "TELLTALE_SAVED_";

    /** In the order in which a JVM applies them. */
    private static final List<String> VARIABLES = List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    private SavedJavaOptions() {}

    /** Gives the variables their own names again, in the environment of a program that is about to start. */
    public static void restore(Map<String, String> environment) {
        for (String name : VARIABLES) {
            String saved = environment.remove(PREFIX + name);
            if (saved != null) {
                environment.put(name, saved);
            }
        }
    }

    /**
     * Copies the properties that concern a console too: where the sockets are, and how JavaFX draws. Those from
     * TELLTALE_OPTS are not replaced.
     */
    public static void copyConsoleProperties(Map<String, String> environment, Properties properties) {
        Properties found = new Properties();
        for (String name : VARIABLES) {
            String options = environment.get(PREFIX + name);
            if (options != null) {
                collectConsoleProperties(options, found);
            }
        }
        found.forEach(properties::putIfAbsent);
    }

    private static void collectConsoleProperties(String options, Properties found) {
        Pattern property = Pattern.compile("-D(telltale\\.dir|(?:glass|prism|jdk\\.gtk)\\.[^=]+)=(.*)");
        List<String> words = Pattern.compile("(?:[^\\s\"']++|\"[^\"]*+\"|'[^']*+')++")
                .matcher(options)
                .results()
                .map(MatchResult::group)
                .toList();
        for (String word : words) {
            Matcher option = property.matcher(word.replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2"));
            if (option.matches()) {
                found.setProperty(option.group(1), option.group(2));
            }
        }
    }
}
