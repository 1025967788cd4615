package dev.telltale.internal.protocol;

/** A pattern over names: {@code *} is one segment, and {@code **} is zero or more. */
public final class NamePattern {
    public static final NamePattern ALL = parse("**");

    private final String text;
    private final String[] segments;

    private NamePattern(String text) {
        this.text = text;
        this.segments = text.split("\\.");
    }

    /** Throws IllegalArgumentException saying what is wrong with the pattern. */
    public static NamePattern parse(String text) {
        Names.checkSegments(text, "pattern");
        NamePattern pattern = new NamePattern(text);
        for (String segment : pattern.segments) {
            if (segment.contains("*") && !segment.equals("*") && !segment.equals("**")) {
                throw new IllegalArgumentException("\"" + text + "\" is not a valid pattern: * stands for a whole"
                        + " segment and ** for any number of them, as in shop.*.stop or shop.**");
            }
        }
        return pattern;
    }

    public boolean matches(String name) {
        return matches(name.split("\\."), false);
    }

    /** Whether the prefix itself, or any name that could exist below it, matches. */
    public boolean matchesAtOrBelow(String prefix) {
        return prefix.isEmpty() || matches(prefix.split("\\."), true);
    }

    /**
     * Backtracks only to the latest {@code **}, so the work is at most the pattern's length times the name's length.
     */
    private boolean matches(String[] name, boolean nameIsPrefix) {
        int inPattern = 0;
        int inName = 0;
        int retryPattern = -1;
        int retryName = 0;
        while (inName < name.length) {
            String segment = inPattern < segments.length ? segments[inPattern] : "";
            if (segment.equals("**")) {
                retryPattern = ++inPattern;
                retryName = inName;
            } else if (segment.equals("*") || segment.equals(name[inName])) {
                inPattern++;
                inName++;
            } else if (retryPattern >= 0) {
                inPattern = retryPattern;
                inName = ++retryName;
            } else {
                return false;
            }
        }
        while (inPattern < segments.length && segments[inPattern].equals("**")) {
            inPattern++;
        }
        return nameIsPrefix || inPattern == segments.length;
    }

    @Override
    public String toString() {
        return text;
    }
}
