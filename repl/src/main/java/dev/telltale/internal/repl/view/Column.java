package dev.telltale.internal.repl.view;

import dev.telltale.internal.repl.text.Line;
import java.util.function.Function;

/** One column of a {@link TextTable}, as people see it. */
public record Column<T>(String heading, Kind kind, Function<T, Line> cell) {
    /** How a column is aligned, and how it is shortened on a narrow screen. */
    public enum Kind {
        /** Cut in the middle, as a last resort. */
        NAME,
        /** Cut at its end, first. */
        TEXT,
        /** Aligned to the right, and never cut. */
        NUMBER
    }
}
