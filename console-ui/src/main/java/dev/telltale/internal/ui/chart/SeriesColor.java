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

    /** The colour for the series at an index. It is never one that means success or failure. */
    public static SeriesColor series(int index) {
        return values()[index % DANGER.ordinal()];
    }

    String css() {
        return "-color-data-" + name().toLowerCase(Locale.ROOT);
    }
}
