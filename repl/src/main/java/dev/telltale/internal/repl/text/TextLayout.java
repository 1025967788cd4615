package dev.telltale.internal.repl.text;

/**
 * What the screen can show.
 *
 * @param width in columns; {@link #UNLIMITED} in a pipe, where nothing is cut
 * @param unicode whether characters beyond ASCII can be shown
 * @param styled whether styles are visible
 */
public record TextLayout(int width, boolean unicode, boolean styled) {
    public static final int UNLIMITED = 1_000_000;

    public TextLayout(int width, boolean unicode) {
        this(width, unicode, true);
    }

    /** The first text if the screen can show Unicode, else the second. */
    public String pick(String fancy, String ascii) {
        return unicode ? fancy : ascii;
    }

    /** The width for prose and pictures, which do not gain from a very wide screen. */
    public int pageWidth() {
        return Math.min(width, 120);
    }
}
