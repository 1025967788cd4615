package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.feed.ClientException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Reads lines of commands in UTF-8 or UTF-16, with or without a byte order mark, and with any line ending. */
public final class ScriptReader {
    private static final int MAX_LINE = 65_536;
    private static final char BYTE_ORDER_MARK = 0xfeff;
    private static final char UNDECODABLE = 0xfffd;
    private static final char DOS_END_OF_FILE = 0x1a;

    private final InputStream bytes;
    private final String name;
    private @Nullable Reader reader;
    private boolean afterReturn;
    private int number;

    /** @param name what to call it in an error */
    public ScriptReader(InputStream bytes, String name) {
        this.bytes = new BufferedInputStream(bytes);
        this.name = name;
    }

    /** The number of the line that {@link #next} last returned. */
    public int number() {
        return number;
    }

    /** Null at the end. */
    public @Nullable String next() throws ClientException {
        number++;
        StringBuilder line = new StringBuilder();
        try {
            if (reader == null) {
                reader = new BufferedReader(new InputStreamReader(bytes, detect()));
            }
            for (int c = reader.read(); c >= 0; c = reader.read()) {
                boolean secondHalf = c == '\n' && afterReturn;
                afterReturn = c == '\r';
                if (c == '\r' || (c == '\n' && !secondHalf)) {
                    return checked(line.toString());
                } else if (c == 0) {
                    throw refusal("is not text. A script has one command a line; a recording is opened with -t.");
                } else if (line.length() == MAX_LINE) {
                    throw refusal("is over the limit of " + MAX_LINE + " characters. Shorten it.");
                } else if (!secondHalf && c != BYTE_ORDER_MARK && c != DOS_END_OF_FILE) {
                    line.append((char) c);
                }
            }
        } catch (IOException e) {
            throw refusal("cannot be read: " + e.getMessage() + ".");
        }
        return line.isEmpty() ? null : checked(line.toString());
    }

    /** Checks a line's encoding. Comments are exempt, because they are not run. */
    private String checked(String line) throws ClientException {
        if (LineSplitter.scan(line).stream().anyMatch(word -> word.text().indexOf(UNDECODABLE) >= 0)) {
            throw refusal("is not in UTF-8 or UTF-16. Save it as UTF-8.");
        }
        return line;
    }

    private ClientException refusal(String reason) {
        return new ClientException("Line " + number + " of " + name + " " + reason);
    }

    /**
     * Detects the encoding from the bytes that are available, without waiting, because a person may have typed only a
     * line break.
     */
    private Charset detect() throws IOException {
        bytes.mark(4);
        int first = bytes.read();
        int second = first == 0 || first >= 0xfe || bytes.available() > 0 ? bytes.read() : -1;
        boolean wide = first == 0xff && second == 0xfe && bytes.read() == 0 && bytes.read() == 0;
        bytes.reset();
        if (wide || (first == 0 && second == 0)) {
            return Charset.forName(wide ? "UTF-32LE" : "UTF-32BE");
        } else if ((first == 0xff && second == 0xfe) || second == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return (first == 0xfe && second == 0xff) || first == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }
}
