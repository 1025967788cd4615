package dev.telltale.internal.client.otlp;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** The text of a file that may be packed with gzip, and in UTF-8 or UTF-16, as Windows' shells and editors save it. */
final class DecodedText extends Reader {
    private static final char BYTE_ORDER_MARK = '\ufeff';
    private static final char REPLACEMENT = '\ufffd';
    private static final char DOS_END_OF_FILE = '\u001a';

    private final Reader text;
    private boolean packingFault;
    private boolean stopped;
    private boolean invalidBytes;

    private DecodedText(Reader text) {
        this.text = text;
    }

    static DecodedText of(InputStream file) throws IOException {
        InputStream in = new BufferedInputStream(file, 1 << 16);
        byte[] start = peek(in);
        if (start[0] == 0x1f && start[1] == (byte) 0x8b) {
            in = new BufferedInputStream(new GZIPInputStream(in, 1 << 16));
            start = peek(in);
        }
        Charset charset = StandardCharsets.UTF_8;
        if (start[0] == 0 || start[0] == (byte) 0xfe) {
            charset = StandardCharsets.UTF_16BE;
        } else if (start[1] == 0 || start[0] == (byte) 0xff) {
            charset = StandardCharsets.UTF_16LE;
        }
        return new DecodedText(new InputStreamReader(in, charset));
    }

    @Override
    public int read(char[] chars, int offset, int length) throws IOException {
        int count;
        try {
            count = stopped || packingFault ? -1 : text.read(chars, offset, length);
        } catch (EOFException | ZipException e) {
            packingFault = true;
            count = -1;
        }
        for (int i = offset; i < offset + count; i++) {
            invalidBytes |= chars[i] == REPLACEMENT;
            // Files that were joined have a mark at each start, and a crash may leave zeros at the end.
            if (chars[i] == BYTE_ORDER_MARK || chars[i] == DOS_END_OF_FILE || chars[i] == 0) {
                chars[i] = ' ';
            }
        }
        return count;
    }

    /** Makes the text end here. */
    void stop() {
        stopped = true;
    }

    boolean hadPackingFault() {
        return packingFault;
    }

    boolean hadInvalidBytes() {
        return invalidBytes;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }

    private static byte[] peek(InputStream in) throws IOException {
        in.mark(2);
        byte[] start = Arrays.copyOf(in.readNBytes(2), 2);
        in.reset();
        return start;
    }
}
