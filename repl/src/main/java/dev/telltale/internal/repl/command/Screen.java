package dev.telltale.internal.repl.command;

import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.TextLayout;
import java.util.List;
import java.util.Optional;

/** Where output goes: a terminal, a pipe or the dashboard's pane. Any thread may print. */
public interface Screen {
    /** The current layout. It changes when a terminal is resized. */
    TextLayout layout();

    /** Results, for standard output. */
    void print(List<Line> lines);

    /** Notes and errors, for standard error. */
    default void note(List<Line> lines) {
        print(lines);
    }

    /** Shows a status line, which the next call replaces. An empty line removes it. Only terminals show it. */
    default void status(Line line) {}

    /** Whether this is a terminal that can {@link #ask} and give a {@link #page}. */
    default boolean isInteractive() {
        return false;
    }

    /** Asks the user a question. Empty if the screen is not interactive. */
    default Optional<String> ask(String question) throws InterruptedException {
        return Optional.empty();
    }

    /** Takes over the whole terminal, if this is one that can do so. */
    default Optional<Page> page() {
        return Optional.empty();
    }

    /** A whole terminal. Closing it brings back what was there. */
    interface Page extends AutoCloseable {
        int NO_KEY = -1;

        int rows();

        void draw(List<Line> lines);

        /** A key that has been pressed, or {@link #NO_KEY}. The arrows up and down come as 'k' and 'j'. */
        int key();

        @Override
        void close();
    }

    /** Nobody reads the output any more, as after {@code | head}. The command ends quietly. */
    final class Closed extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }
}
