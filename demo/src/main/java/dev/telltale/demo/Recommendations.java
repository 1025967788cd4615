package dev.telltale.demo;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Suggests the two products that are most alike. It has the CPU hot spot. */
final class Recommendations {
    private static final int DESCRIPTION_LENGTH = 100;

    private final List<String> descriptions = IntStream.range(0, Database.PRODUCTS)
            .mapToObj(Recommendations::describe)
            .toList();

    /** Every pair is compared again for each request, although the descriptions never change. */
    String page() {
        int nearest = Integer.MAX_VALUE;
        String pair = "";
        int[] row = new int[DESCRIPTION_LENGTH + 1];
        for (int one = 0; one < descriptions.size(); one++) {
            for (int other = 0; other < one; other++) {
                int distance = editDistance(descriptions.get(one), descriptions.get(other), row);
                if (distance < nearest) {
                    nearest = distance;
                    pair = "Products " + other + " and " + one;
                }
            }
        }
        return pair + " go well together.\n";
    }

    private static int editDistance(String one, String other, int[] row) {
        Arrays.setAll(row, column -> column);
        for (int i = 1; i <= one.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= other.length(); j++) {
                int replaced = diagonal + (one.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[other.length()];
    }

    private static String describe(int product) {
        StringBuilder text = new StringBuilder();
        new Random(product).ints(DESCRIPTION_LENGTH, 'a', 'z' + 1).forEach(text::appendCodePoint);
        return text.toString();
    }
}
