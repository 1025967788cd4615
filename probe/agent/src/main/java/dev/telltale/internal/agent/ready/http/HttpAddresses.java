package dev.telltale.internal.agent.ready.http;

/** Makes addresses safe to show, and groups paths into routes. */
public final class HttpAddresses {
    private static final String ID = "{id}";
    private static final int MAX_EXTENSION = 5;

    private HttpAddresses() {}

    /** The address without its user, path parameters, query and fragment, which often hold secrets. */
    public static String url(String address) {
        int scheme = address.indexOf("://");
        int authority = scheme < 0 ? 0 : scheme + "://".length();
        int path = indexOfAny(address, "/?#", authority);
        int host = Math.max(authority, address.lastIndexOf('@', path - 1) + 1);
        return address.substring(0, authority) + path(address.substring(host));
    }

    /** The path without its parameters, such as {@code ;jsessionid=}, and without a query or fragment. */
    public static String path(String raw) {
        String path = raw.substring(0, indexOfAny(raw, "?#", 0));
        return path.indexOf(';') < 0 ? path : path.replaceAll(";[^/]*", "");
    }

    /** The path with each segment that looks like an id replaced by <code>{id}</code>. A file's extension stays. */
    public static String route(String path) {
        StringBuilder route = null;
        int copied = 0;
        for (int start = 0; start < path.length(); ) {
            int end = indexOfAny(path, "/", start);
            int stem = isEmail(path, start, end) ? end : extensionStart(path, start, end);
            if (isEmail(path, start, end) || isId(path, start, stem)) {
                route = (route == null ? new StringBuilder() : route)
                        .append(path, copied, start)
                        .append(ID);
                copied = stem;
            }
            start = end + 1;
        }
        return route == null ? path : route.append(path, copied, path.length()).toString();
    }

    /** Names such as {@code v2}, {@code oauth2} and {@code sha256} have a few digits, and are not ids. */
    private static boolean isId(String path, int start, int end) {
        int digits = 0;
        int letters = 0;
        int hexLetters = 0;
        int lastNonDigit = start;
        for (int i = start; i < end; i++) {
            char c = path.charAt(i);
            if (c == '%') {
                // An encoded byte is text, although it is written in digits.
                letters++;
                i += 2;
                lastNonDigit = start;
            } else if (c >= '0' && c <= '9') {
                digits++;
            } else {
                letters += Character.isLetter(c) ? 1 : 0;
                hexLetters += Character.digit(c, 16) >= 0 ? 1 : 0;
                lastNonDigit = i;
            }
        }
        if (digits == 0) {
            return false;
        }
        boolean numbered = lastNonDigit < end - 1 && "-_".indexOf(path.charAt(lastNonDigit)) >= 0;
        boolean hex = end - start >= 7 && digits + hexLetters == end - start;
        boolean token = end - start >= 16 && digits >= 2;
        return letters == 0 || digits >= 4 || numbered || hex || token;
    }

    private static boolean isEmail(String path, int start, int end) {
        for (int i = start + 1; i < end; i++) {
            if (path.charAt(i) == '@' || path.startsWith("%40", i)) {
                return true;
            }
        }
        return false;
    }

    private static int extensionStart(String path, int start, int end) {
        int at = end - 1;
        while (at > start && end - at <= MAX_EXTENSION && Character.isLetter(path.charAt(at))) {
            at--;
        }
        return at > start && path.charAt(at) == '.' ? at : end;
    }

    /** The text's length if there is none. */
    private static int indexOfAny(String text, String characters, int from) {
        int at = from;
        while (at < text.length() && characters.indexOf(text.charAt(at)) < 0) {
            at++;
        }
        return at;
    }
}
