package dev.telltale.internal.ui.chart;

/** A scale with round steps. It includes zero and a given range of values. */
record Axis(double min, double max, double step) {
    private static final int STEPS = 4;

    /** @param whole whether the values are counts, so that the steps must be whole numbers */
    static Axis covering(double lowest, double highest, boolean whole) {
        double low = Math.min(0, lowest);
        double high = highest > low ? Math.max(0, highest) : low + 1;
        double rough = high / STEPS - low / STEPS;
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
        step = whole ? Math.max(1, step) : step;
        return new Axis(Math.floor(low / step) * step, Math.ceil(high / step) * step, step);
    }

    int ticks() {
        return (int) Math.min(2 * STEPS, Math.round((max - min) / step)) + 1;
    }

    double fraction(double value) {
        return (value - min) / (max - min);
    }
}
