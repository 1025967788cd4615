package dev.telltale.internal.repl.text;

/**
 * The room that text has.
 *
 * @param width in columns; {@link #UNLIMITED} in a pipe, where nothing is cut
 * @param unicode whether characters beyond ASCII can be shown
 * @param styled whether styles can be told apart
 */
public record TextLayout(int width, boolean unicode, boolean styled) {
    public static final int UNLIMITED = 1_000_000;

    public TextLayout(int width, boolean unicode) {
        this(width, unicode, true);
    }

    /** The first where it can be shown, else the second. */
    public String pick(String fancy, String ascii) {
        return unicode ? fancy : ascii;
    }

    /** The width for prose and pictures, which do not gain from a very wide screen. */
    public int pageWidth() {
        return Math.min(width, 120);
    }
}
