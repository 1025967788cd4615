package dev.telltale.internal.agent.code;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Suggests similar names for one that matched nothing. */
public final class NameSuggestions {
    private static final int SUGGESTIONS = 5;

    private record Scored(String name, int last, int whole) {}

    private NameSuggestions() {}

    /** The closest of the names, judged first by their last part, so that a wrong package still finds the class. */
    public static List<String> names(String typed, Collection<String> names) {
        String whole = typed.replace("*", "").replaceAll("^\\.+|\\.+$", "").toLowerCase(Locale.ROOT);
        String last = lastPart(whole);
        int allowed = Math.min(3, (last.length() + 2) / 3);
        return names.stream()
                .distinct()
                .filter(name -> score(last, name, allowed) <= allowed + 1)
                .map(name ->
                        new Scored(name, score(last, name, allowed), distance(whole, name.toLowerCase(Locale.ROOT))))
                .sorted(Comparator.comparingInt(Scored::last)
                        .thenComparingInt(Scored::whole)
                        .thenComparing(Scored::name))
                .limit(SUGGESTIONS)
                .map(Scored::name)
                .toList();
    }

    private static int score(String typed, String name, int allowed) {
        String last = lastPart(name).toLowerCase(Locale.ROOT);
        int edits = Math.abs(last.length() - typed.length()) > allowed ? Integer.MAX_VALUE : distance(typed, last);
        return edits <= allowed ? edits : typed.length() > 2 && last.contains(typed) ? allowed + 1 : Integer.MAX_VALUE;
    }

    private static String lastPart(String name) {
        return name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
    }

    /** Edit distance, with a swap of neighbours as one edit. */
    private static int distance(String from, String to) {
        int[][] rows = new int[3][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            int[] row = rows[i % 3];
            int[] above = rows[(i + 2) % 3];
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    row[j] = i + j;
                    continue;
                }
                int change = from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1;
                row[j] = Math.min(above[j - 1] + change, Math.min(above[j], row[j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    row[j] = Math.min(row[j], rows[(i + 1) % 3][j - 2] + 1);
                }
            }
        }
        return rows[from.length() % 3][to.length()];
    }
}
