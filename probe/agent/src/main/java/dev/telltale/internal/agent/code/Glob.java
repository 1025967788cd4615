package dev.telltale.internal.agent.code;

/** A pattern for class or method names, in which {@code *} is any run of characters and a dot also matches a {@code $}. */
public record Glob(String text) {
    private static final int MAX_LENGTH = 1_000;

    public Glob {
        if (text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("A pattern may have at most " + MAX_LENGTH + " characters. Shorten it.");
        }
    }

    public boolean hasStar() {
        return text.indexOf('*') >= 0;
    }

    public boolean matches(String name) {
        return matchesFrom(name, 0);
    }

    /** As {@link #matches}, but a pattern with no package, such as {@code Cart} or {@code Cart.Line}, fits any package. */
    public boolean matchesClass(String name) {
        if (matches(name)) {
            return true;
        } else if (hasPackage()) {
            return false;
        }
        int from = name.lastIndexOf('.') + 1;
        do {
            if (matchesFrom(name, from)) {
                return true;
            }
            from = name.indexOf('$', from) + 1;
        } while (from > 0);
        return false;
    }

    public boolean hasPackage() {
        return text.indexOf('.') > 0 && !Character.isUpperCase(text.charAt(0));
    }

    /** It backtracks only to the latest star, so the time is at most the product of the two lengths. */
    private boolean matchesFrom(String name, int from) {
        int at = 0;
        int star = -1;
        int resume = from;
        for (int i = from; i < name.length(); ) {
            char wanted = at < text.length() ? text.charAt(at) : 0;
            if (wanted == '*') {
                star = at++;
                resume = i;
            } else if (at < text.length() && (wanted == name.charAt(i) || (wanted == '.' && name.charAt(i) == '$'))) {
                at++;
                i++;
            } else if (star >= 0) {
                at = star + 1;
                i = ++resume;
            } else {
                return false;
            }
        }
        while (at < text.length() && text.charAt(at) == '*') {
            at++;
        }
        return at == text.length();
    }
}
