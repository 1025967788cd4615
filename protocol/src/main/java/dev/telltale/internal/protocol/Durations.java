package dev.telltale.internal.protocol;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as people type and read them. */
public final class Durations {
    public static final String UNITS = "ns, us, ms, s, m or h";

    private static final Pattern SYNTAX = Pattern.compile("(\\d{1,19}(?:\\.\\d{1,19})?|\\.\\d{1,19})\\s*(\\p{L}+)");
    private static final Map<String, Long> UNIT_NANOS = Map.of(
            "ns", 1L,
            "us", 1_000L,
            "\u00b5s", 1_000L,
            "\u03bcs", 1_000L,
            "ms", 1_000_000L,
            "s", 1_000_000_000L,
            "m", 60_000_000_000L,
            "min", 60_000_000_000L,
            "h", 3_600_000_000_000L);

    private Durations() {}

    /** The nanoseconds in text such as {@code 10ms} or {@code 1.5s}; empty if it is no duration, or over 292 years. */
    public static OptionalLong parseNanos(String text) {
        Matcher parts = SYNTAX.matcher(text.strip());
        Long unit = parts.matches() ? UNIT_NANOS.get(parts.group(2).toLowerCase(Locale.ROOT)) : null;
        if (unit == null) {
            return OptionalLong.empty();
        }
        var nanos = new BigDecimal(parts.group(1))
                .multiply(BigDecimal.valueOf(unit))
                .toBigInteger();
        return nanos.bitLength() < Long.SIZE ? OptionalLong.of(nanos.longValue()) : OptionalLong.empty();
    }

    /** About three digits and a unit, in ASCII: {@code 840ns}, {@code 12.5us}, {@code 1.20s}, {@code 3m05s}. */
    public static String format(long nanos) {
        if (nanos < 0) {
            return "-" + format(-Math.max(nanos, -Long.MAX_VALUE));
        } else if (nanos < 1_000) {
            return nanos + "ns";
        } else if (nanos < 999_500) {
            return threeDigits(nanos / 1e3, "us");
        } else if (nanos < 999_500_000) {
            return threeDigits(nanos / 1e6, "ms");
        } else if (nanos < 59_950_000_000L) {
            return threeDigits(nanos / 1e9, "s");
        }
        long seconds = Math.round(nanos / 1e9);
        return seconds < 3600
                ? String.format(Locale.ROOT, "%dm%02ds", seconds / 60, seconds % 60)
                : String.format(Locale.ROOT, "%dh%02dm", seconds / 3600, seconds / 60 % 60);
    }

    private static String threeDigits(double value, String unit) {
        int decimals = value < 9.995 ? 2 : value < 99.95 ? 1 : 0;
        return BigDecimal.valueOf(Math.round(value * Math.pow(10, decimals)), decimals)
                        .toPlainString()
                + unit;
    }
}
