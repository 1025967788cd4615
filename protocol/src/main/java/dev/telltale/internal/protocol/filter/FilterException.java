package dev.telltale.internal.protocol.filter;

/** Text that is not a filter. The message names the cause and what to write. */
public final class FilterException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String text;
    private final int position;

    FilterException(String message, String text, int position) {
        super(message);
        this.text = text;
        this.position = position;
    }

    public String text() {
        return text;
    }

    /** The index in {@link #text} to put a caret under. It equals the length when something is missing at the end. */
    public int position() {
        return position;
    }
}
