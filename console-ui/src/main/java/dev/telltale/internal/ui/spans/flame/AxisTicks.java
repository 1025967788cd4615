package dev.telltale.internal.ui.spans.flame;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** Round positions on an axis. Labels have just enough digits to differ from their neighbours. */
public final class AxisTicks {
    private static final double MIN_PIXELS_APART = 110;
    private static final String[] TIME_UNITS = {" ns", " \u00b5s", " ms", " s"};

    public record Tick(double x, String label) {}

    private AxisTicks() {}

    public static List<Tick> of(FlameLayout.Axis axis, Viewport viewport) {
        double least = viewport.widthUnits() * MIN_PIXELS_APART / viewport.width();
        least = axis == FlameLayout.Axis.TIME ? Math.max(1, least) : least;
        int exponent = (int) Math.floor(Math.log10(least));
        double mantissa = least / Math.pow(10, exponent);
        BigDecimal step = BigDecimal.valueOf(mantissa <= 1 ? 1 : mantissa <= 2 ? 2 : mantissa <= 5 ? 5 : 10)
                .scaleByPowerOfTen(exponent)
                .stripTrailingZeros();
        double right = viewport.units(viewport.width());
        int unit = axis == FlameLayout.Axis.TIME ? (int) Math.min(3, Math.log10(Math.max(1, Math.abs(right))) / 3) : 0;
        List<Tick> ticks = new ArrayList<>();
        BigDecimal at = BigDecimal.valueOf(viewport.leftUnits())
                .divide(step, 0, RoundingMode.CEILING)
                .multiply(step);
        for (; at.doubleValue() < right; at = at.add(step)) {
            String number =
                    at.signum() == 0 ? "0" : at.scaleByPowerOfTen(-3 * unit).toPlainString();
            ticks.add(new Tick(
                    viewport.x(at.doubleValue()), number + (axis == FlameLayout.Axis.TIME ? TIME_UNITS[unit] : "%")));
        }
        return ticks;
    }
}
