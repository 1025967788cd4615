package dev.telltale.internal.bench;

import java.util.Locale;

/** Prints figures, each beside its target where it has one. */
public final class BenchmarkReport {
    private BenchmarkReport() {}

    public static void figure(String work, double value, String unit) {
        print(work, value, unit, "");
    }

    public static void count(String what, long count) {
        print(what, (double) count, "", "");
    }

    public static void atMost(String work, double value, String unit, double target) {
        print(work, value, unit, (value <= target ? "met: " : "MISSED: ") + "at most " + number(target));
    }

    public static void atLeast(String work, double value, String unit, double target) {
        print(work, value, unit, (value >= target ? "met: " : "MISSED: ") + "at least " + number(target));
    }

    private static void print(String work, double value, String unit, String verdict) {
        System.out.println(String.format(Locale.ROOT, "%-68s %12s %-10s %s", work, number(value), unit, verdict)
                .stripTrailing());
    }

    private static String number(double value) {
        return String.format(
                Locale.ROOT, Math.abs(value) >= 100 || value == Math.rint(value) ? "%,.0f" : "%.2f", value);
    }
}
