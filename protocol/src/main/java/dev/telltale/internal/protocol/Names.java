package dev.telltale.internal.protocol;

/** What an event name may be: dot-separated segments with no spaces, stars or control characters. */
public final class Names {
    public static final int MAX_LENGTH = 255;

    public static final String START = ".start";
    public static final String STOP = ".stop";
    public static final String EXCEPTION = ".exception";

    private Names() {}

    /** Returns the name, or throws IllegalArgumentException saying what is wrong with it. */
    public static String check(String name) {
        checkSegments(name, "event name");
        if (name.indexOf('*') >= 0) {
            throw invalid("event name", name, "* belongs in patterns only");
        }
        return name;
    }

    /** The name without its {@code .start}, {@code .stop} or {@code .exception}; the name itself if it has none. */
    public static String prefix(String name) {
        boolean ofSpan = name.endsWith(START) || name.endsWith(STOP) || name.endsWith(EXCEPTION);
        return ofSpan ? name.substring(0, name.lastIndexOf('.')) : name;
    }

    static void checkSegments(String text, String what) {
        if (text.length() > MAX_LENGTH) {
            throw invalid(what, text.substring(0, 40) + "...", "it is longer than " + MAX_LENGTH + " characters");
        }
        if (text.isEmpty() || text.startsWith(".") || text.endsWith(".") || text.contains("..")) {
            throw invalid(what, text, "it has an empty segment");
        }
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isSpaceChar(c) || Text.isControl(c)) {
                throw invalid(what, text, "it has a space or a control character");
            }
        }
    }

    static IllegalArgumentException invalid(String what, String text, String cause) {
        return new IllegalArgumentException("\"" + Text.escape(text) + "\" is not a valid " + what + ": " + cause
                + ". Use dot-separated words, such as shop.cache.hit.");
    }
}
