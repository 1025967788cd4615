package dev.telltale.internal.repl.view;

import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.TextLayout;
import java.util.List;
import java.util.Optional;

/** What {@code top} shows, by name or by group. */
public interface TopTable extends ResultView {
    /** The time that the figures cover. */
    long elapsedNanos();

    /** The number of rows. */
    int size();

    TopTable sorted(TopView.Order by);

    /** A warning about what the figures lack. */
    Optional<String> missing();

    /** The heading and some of the rows, one line each. */
    List<Line> page(int from, int count, TextLayout layout);

    /** Lines that explain the rows. */
    default List<Line> legend(TextLayout layout) {
        return List.of();
    }
}
