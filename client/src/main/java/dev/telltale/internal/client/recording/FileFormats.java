package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.encoding.FrameSource;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.jfr.JfrReader;
import dev.telltale.internal.client.otlp.OtlpFileReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/** Chooses a file's reader by its first bytes. The readers' own classes load only for a file of their format. */
final class FileFormats {
    private FileFormats() {}

    static FrameSource open(Path file) throws ClientException {
        String start = start(file);
        if (start.startsWith("FLR\0")) {
            return new JfrReader(file);
        } else if (start.startsWith("\u001f\u008b") ? isJson(unpackedStart(file)) : isJson(start)) {
            return new OtlpFileReader(file);
        }
        return new RecordingReader(file);
    }

    /** An object or a list of objects, in UTF-8 or UTF-16, with or without a byte-order mark. */
    private static boolean isJson(String start) {
        return start.replace("\0", "")
                .matches("(?s)(\u00ef\u00bb\u00bf|\u00ff\u00fe|\u00fe\u00ff)*+\\s*+(\\[\\s*+)?\\{.*");
    }

    private static String unpackedStart(Path file) {
        try (InputStream packed = Files.newInputStream(file);
                InputStream in = new GZIPInputStream(packed)) {
            return new String(in.readNBytes(32), StandardCharsets.ISO_8859_1);
        } catch (IOException damaged) {
            return "";
        }
    }

    private static String start(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(1_024), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            // The reader of recordings says why a file cannot be read.
            return "";
        }
    }
}
