package dev.telltale.internal.weaver.annotation;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The names that annotations give or imply. */
public final class EventNames {
    /** Leaves room for {@code .exception} in the registry's 255. */
    private static final int MAX_LENGTH = 245;

    private static final Pattern SEGMENT = Pattern.compile("[^*\\p{Z}\\p{C}]+");
    private static final Pattern WORD_BREAK =
            Pattern.compile("(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");
    private static final Pattern SPAN_ENDING = Pattern.compile(".*\\.(start|stop|exception)");

    private EventNames() {}

    /** What is wrong with a name, if anything. */
    public static Optional<String> mistake(String name) {
        if (name.length() > MAX_LENGTH) {
            return Optional.of("The name \"" + name.substring(0, 40) + "...\" is longer than " + MAX_LENGTH
                    + " characters. Give a shorter one.");
        }
        for (String segment : name.split("\\.", -1)) {
            if (!SEGMENT.matcher(segment).matches()) {
                String cause = segment.isEmpty() ? "an empty segment" : "a space, a star or a control character";
                return Optional.of("\"" + name.replaceAll("\\p{C}", "?") + "\" is not a valid name: it has " + cause
                        + ". Use dot-separated words, such as shop.cache.hit.");
            }
        }
        return Optional.empty();
    }

    static boolean isPartOfSpan(String name) {
        return SPAN_ENDING.matcher(name).matches();
    }

    /** {@code parseHTTPHeader} becomes {@code parse_http_header}. */
    static String snakeCase(String identifier) {
        return WORD_BREAK.matcher(identifier).replaceAll("_").toLowerCase(Locale.ROOT);
    }

    /** The class's own name in snake case; for an anonymous class, that of the class around it. */
    static String service(String className) {
        String simple = className.substring(className.lastIndexOf('.') + 1);
        String service = simple;
        for (String part : simple.split("\\$\\d*")) {
            service = part.isEmpty() ? service : part;
        }
        return snakeCase(service);
    }
}
