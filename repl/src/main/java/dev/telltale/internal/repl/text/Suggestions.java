package dev.telltale.internal.repl.text;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Guesses what a mistyped word was meant to be. */
public final class Suggestions {
    private static final int MAX_LENGTH = 200;

    private Suggestions() {}

    /** " Did you mean "x"?", or nothing. */
    public static String didYouMean(String typed, Collection<String> known) {
        return nearest(typed, known)
                .map(word -> " Did you mean \"" + word + "\"?")
                .orElse("");
    }

    public static Optional<String> nearest(String typed, Collection<String> known) {
        String wanted = typed.toLowerCase(Locale.ROOT);
        int allowed = wanted.length() < 5 ? 1 : wanted.length() < 12 ? 2 : 3;
        String best = null;
        int least = Integer.MAX_VALUE;
        for (String word : known) {
            String lower = word.toLowerCase(Locale.ROOT);
            boolean comparable = Math.abs(lower.length() - wanted.length()) <= allowed && lower.length() <= MAX_LENGTH;
            int distance = comparable ? distance(wanted, lower) : Integer.MAX_VALUE;
            if (distance > allowed) {
                boolean part = wanted.length() >= 3 && lower.contains(wanted);
                distance = part ? allowed + lower.length() : Integer.MAX_VALUE;
            }
            if (distance < least) {
                least = distance;
                best = word;
            }
        }
        return Optional.ofNullable(best);
    }

    /** Insertions, deletions, changes and swaps of neighbours. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
