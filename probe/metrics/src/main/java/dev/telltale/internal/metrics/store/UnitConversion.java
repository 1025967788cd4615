package dev.telltale.internal.metrics.store;

import dev.telltale.metrics.Unit;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A change of unit. It divides where it can: a quotient is rounded once, so 100 ms in nanoseconds lands exactly on the
 * bound 0.1 s, which a product with 1e-9 would miss.
 *
 * @param unit of the result, if it is known
 */
public record UnitConversion(
        double multiplier, double divisor, @Nullable Unit unit) {
    public static final UnitConversion NONE = new UnitConversion(1, 1, null);

    public static UnitConversion between(Unit from, Unit to) {
        if (isTime(from) != isTime(to)) {
            throw new IllegalArgumentException(
                    symbol(from) + " cannot be converted to " + symbol(to) + ". Give two times, or two sizes.");
        }
        double ratio = size(from) / size(to);
        return ratio >= 1 ? new UnitConversion(ratio, 1, to) : new UnitConversion(1, size(to) / size(from), to);
    }

    public double apply(double value) {
        return divisor == 1 ? value * multiplier : value / divisor;
    }

    public static boolean isTime(@Nullable Unit unit) {
        return unit != null && unit.compareTo(Unit.SECONDS) <= 0;
    }

    public static String symbol(@Nullable Unit unit) {
        if (unit == null) {
            return "";
        }
        return switch (unit) {
            case NANOSECONDS -> "ns";
            case MICROSECONDS -> "us";
            case MILLISECONDS -> "ms";
            case SECONDS -> "s";
            case BYTES -> "B";
            case KILOBYTES -> "kB";
            case MEGABYTES -> "MB";
            case GIGABYTES -> "GB";
            case KIBIBYTES -> "KiB";
            case MEBIBYTES -> "MiB";
            case GIBIBYTES -> "GiB";
        };
    }

    /** The unit with this symbol or name, in any case. */
    public static Unit parseUnit(String text) {
        String word = text.strip().toUpperCase(Locale.ROOT);
        for (Unit unit : Unit.values()) {
            if (symbol(unit).equalsIgnoreCase(word)
                    || unit.name().equals(word)
                    || unit.name().equals(word + "S")) {
                return unit;
            }
        }
        throw new IllegalArgumentException("\"" + text + "\" is not a unit. Use one of "
                + Arrays.stream(Unit.values()).map(UnitConversion::symbol).collect(Collectors.joining(", ")) + ".");
    }

    /** In nanoseconds or bytes. */
    private static double size(Unit unit) {
        return switch (unit) {
            case NANOSECONDS, BYTES -> 1;
            case MICROSECONDS, KILOBYTES -> 1e3;
            case MILLISECONDS, MEGABYTES -> 1e6;
            case SECONDS, GIGABYTES -> 1e9;
            case KIBIBYTES -> 0x1p10;
            case MEBIBYTES -> 0x1p20;
            case GIBIBYTES -> 0x1p30;
        };
    }
}
