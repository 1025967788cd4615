package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.profile.TimeKind;
import dev.telltale.internal.client.profile.TimeShares;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextLayout;

/** Draws where time goes. Each kind of time has its own character, so that the bar can be read without colours. */
final class TimeBars {
    private TimeBars() {}

    /** Empty if nothing is known of the time. */
    static Line bar(TimeShares shares, int columns, TextLayout layout) {
        Line bar = new Line();
        double reached = 0;
        for (TimeKind kind : shares.nanos().keySet()) {
            reached += shares.share(kind);
            bar.add(
                    mark(kind, layout).repeat(Math.max(0, (int) Math.round(reached * columns) - bar.width())),
                    style(kind));
        }
        return bar;
    }

    static Line legend(TextLayout layout) {
        Line legend = new Line();
        for (TimeKind kind : TimeKind.values()) {
            legend.add(legend.width() == 0 ? "" : "  ")
                    .add(mark(kind, layout), style(kind))
                    .add(" " + kind.id(), Style.DIM);
        }
        return legend;
    }

    private static String mark(TimeKind kind, TextLayout layout) {
        return switch (kind) {
            case RUNNING -> layout.pick("█", "#");
            case DATABASE -> layout.pick("▓", "D");
            case REMOTE -> layout.pick("▒", "R");
            case LOCK -> layout.pick("▚", "L");
            case WAITING -> layout.pick("░", "-");
            case UNKNOWN -> layout.pick("·", ".");
        };
    }

    private static Style style(TimeKind kind) {
        return switch (kind) {
            case RUNNING -> Style.GOOD;
            case DATABASE -> Style.WARNING;
            case REMOTE -> Style.BAR;
            case LOCK -> Style.ERROR;
            case WAITING -> Style.PLAIN;
            case UNKNOWN -> Style.DIM;
        };
    }
}
