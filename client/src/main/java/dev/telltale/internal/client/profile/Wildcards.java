package dev.telltale.internal.client.profile;

/** Matches routes and the names of threads against text in which a star stands for anything. */
final class Wildcards {
    private Wildcards() {}

    static boolean matches(String pattern, String text) {
        String[] pieces = pattern.split("\\*", -1);
        if (pieces.length == 1 || !text.startsWith(pieces[0])) {
            return pattern.equals(text);
        }
        int from = pieces[0].length();
        for (int i = 1; i < pieces.length - 1; i++) {
            int found = text.indexOf(pieces[i], from);
            if (found < 0) {
                return false;
            }
            from = found + pieces[i].length();
        }
        return text.substring(from).endsWith(pieces[pieces.length - 1]);
    }
}
