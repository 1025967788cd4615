package dev.telltale.internal.metrics.report;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers for text protocols. */
final class NumberText {
    /**
     * Fifteen digits hide the rounding error of a unit conversion, so that a bound of 0.1 ms is written as 0.0001 s.
     */
    private static final MathContext DIGITS = new MathContext(15);

    private NumberText() {}

    /** With no exponent, which not every StatsD server reads. */
    static String plain(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "NaN" : value > 0 ? "+Inf" : "-Inf";
        } else if (value == Math.rint(value) && Math.abs(value) < 0x1p63) {
            return Long.toString((long) value);
        }
        return BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros().toPlainString();
    }
}
