package dev.telltale.internal.client.otlp;

import java.io.IOException;
import java.io.Reader;

/**
 * Divides text where a line begins a new request, so that a damaged line of JSON-lines does not hide the lines after it. A
 * collector that was killed leaves half a line, and adds to the same file when it starts again.
 */
final class RequestSections extends Reader {
    private static final String REQUEST_START = "\n{\"resource";

    private final Reader text;
    private final char[] buffer = new char[1 << 16];
    private int position;
    private int limit;
    private boolean textEnded;
    private boolean sectionEnded;
    private long line = 1;
    private long firstLine = 1;

    RequestSections(Reader text) {
        this.text = text;
    }

    /** The number of the line on which this section begins. */
    long firstLine() {
        return firstLine;
    }

    boolean wasReadToItsEnd() {
        return sectionEnded;
    }

    /** Skips the rest of this section. Returns whether there is another. */
    boolean next() throws IOException {
        char[] skipped = new char[256];
        for (int count = 0; count >= 0; ) {
            count = read(skipped, 0, skipped.length);
        }
        if (position == limit) {
            return false;
        }
        position++;
        firstLine = ++line;
        return true;
    }

    /** Reads up to the end of this section. */
    @Override
    public int read(char[] chars, int offset, int length) throws IOException {
        fill();
        int usable = textEnded ? limit : limit - REQUEST_START.length();
        int count = 0;
        while (count < length && position < usable && !isAtRequestStart()) {
            line += buffer[position] == '\n' ? 1 : 0;
            chars[offset + count++] = buffer[position++];
        }
        sectionEnded = count == 0 && length > 0;
        return sectionEnded ? -1 : count;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }

    /** "resource" alone is the key of an inner object, and "resourceSpans" or "resource_logs" that of a request. */
    private boolean isAtRequestStart() {
        int size = REQUEST_START.length();
        return buffer[position] == '\n'
                && position + size < limit
                && REQUEST_START.equals(new String(buffer, position, size))
                && buffer[position + size] != '"';
    }

    private void fill() throws IOException {
        while (!textEnded && limit - position <= REQUEST_START.length()) {
            System.arraycopy(buffer, position, buffer, 0, limit - position);
            limit -= position;
            position = 0;
            int count = text.read(buffer, limit, buffer.length - limit);
            textEnded = count < 0;
            limit += Math.max(0, count);
        }
    }
}
