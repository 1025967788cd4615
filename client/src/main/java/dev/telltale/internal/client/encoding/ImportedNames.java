package dev.telltale.internal.client.encoding;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Turns another tool's names into valid event names, and limits how many there are. It is not thread-safe. */
public final class ImportedNames {
    private static final int MAX_NAMES = 2_000;
    private static final int MAX_CHARS = 200;
    private static final Pattern NOT_ALLOWED = Pattern.compile("[\\p{Z}\\p{C}*]+");
    private static final Pattern EMPTY_SEGMENTS = Pattern.compile("^\\.+|\\.+$|(?<=\\.)\\.+");

    private final Map<String, String> names = new HashMap<>();
    private final String fallback;

    /** @param fallback stands for an empty name, and for all names past the limit */
    public ImportedNames(String fallback) {
        this.fallback = fallback;
    }

    public String of(String foreign) {
        String start = foreign.length() > MAX_CHARS ? foreign.substring(0, MAX_CHARS) : foreign;
        return names.size() < MAX_NAMES
                ? names.computeIfAbsent(start, this::clean)
                : names.getOrDefault(start, fallback);
    }

    private String clean(String foreign) {
        String name = EMPTY_SEGMENTS
                .matcher(NOT_ALLOWED.matcher(foreign.strip()).replaceAll("_"))
                .replaceAll("");
        return name.isEmpty() ? fallback : name;
    }
}
