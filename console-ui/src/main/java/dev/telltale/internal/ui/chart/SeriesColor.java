package dev.telltale.internal.ui.chart;

import java.util.Locale;

/** The colours of data, which views.css defines for each theme. */
public enum SeriesColor {
    PRIMARY,
    SECOND,
    THIRD,
    FOURTH,
    FIFTH,
    DANGER;

    /** The colour of the series at an index, among those that say nothing of good or bad. */
    public static SeriesColor series(int index) {
        return values()[index % DANGER.ordinal()];
    }

    String css() {
        return "-color-data-" + name().toLowerCase(Locale.ROOT);
    }
}
