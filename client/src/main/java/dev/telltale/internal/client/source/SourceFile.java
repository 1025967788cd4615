package dev.telltale.internal.client.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * A source file, on disk or inside a jar or zip.
 *
 * @param entry its name inside the archive at {@code path}; empty if {@code path} is the file itself
 */
public record SourceFile(Path path, String entry) {
    static final int MAX_BYTES = 2 << 20;

    public boolean isInArchive() {
        return !entry.isEmpty();
    }

    /** A file that an editor can open. One in an archive is copied to a temporary folder, and made read-only. */
    public Path onDisk() throws IOException {
        if (!isInArchive()) {
            return path;
        }
        Path copy = Files.createTempDirectory("telltale-source-").resolve(entry.substring(entry.lastIndexOf('/') + 1));
        Files.write(copy, bytes());
        copy.toFile().setReadOnly();
        return copy;
    }

    @Override
    public String toString() {
        return isInArchive() ? path + "!/" + entry : path.toString();
    }

    List<String> lines() throws IOException {
        byte[] bytes = bytes();
        String text = new String(bytes, StandardCharsets.UTF_8);
        if (text.indexOf(0xFFFD) >= 0) {
            text = new String(bytes, StandardCharsets.ISO_8859_1);
        }
        return text.replaceFirst("^\\x{FEFF}", "").lines().toList();
    }

    private byte[] bytes() throws IOException {
        if (!isInArchive()) {
            return read(Files.newInputStream(path));
        }
        try (ZipFile archive = new ZipFile(path.toFile())) {
            ZipEntry found = archive.getEntry(entry);
            if (found == null) {
                throw new IOException("it is no longer in the archive");
            }
            return read(archive.getInputStream(found));
        }
    }

    private static byte[] read(InputStream stream) throws IOException {
        try (stream) {
            byte[] bytes = stream.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new IOException("it is larger than " + (MAX_BYTES >> 20) + " MB");
            }
            return bytes;
        }
    }
}
