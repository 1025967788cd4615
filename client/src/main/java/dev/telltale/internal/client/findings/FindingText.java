package dev.telltale.internal.client.findings;

import java.util.Locale;

/** The numbers and quotations in a finding's message. */
final class FindingText {
    private static final int MAX_QUOTED = 160;

    private FindingText() {}

    static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    static String percent(long part, long whole) {
        double percent = 100.0 * part / Math.max(1, whole);
        return percent < 0.1 ? "under 0.1%" : String.format(Locale.ROOT, percent < 9.95 ? "%.1f%%" : "%.0f%%", percent);
    }

    static String shortened(String text) {
        return text.codePointCount(0, text.length()) <= MAX_QUOTED
                ? text
                : text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED)) + "...";
    }
}
