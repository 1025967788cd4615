package dev.telltale.internal.client.source;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/**
 * A folder, jar or zip that may hold source files.
 *
 * @param anyFolder whether a file may be in any folder below it, and not only in that of its package
 */
record SourceRoot(Path path, boolean anyFolder) {
    private static final int MAX_VISITED = 50_000;
    private static final int MAX_DEPTH = 24;

    /** The files that have this name and could be in this package. None of them is outside the root. */
    List<SourceFile> candidates(SourceName name) {
        try {
            if (Files.isDirectory(path)) {
                return inFolder(name);
            }
            return Files.isRegularFile(path) ? inArchive(name) : List.of();
        } catch (IOException | UncheckedIOException | IllegalArgumentException unreadable) {
            return List.of();
        }
    }

    private List<SourceFile> inFolder(SourceName name) throws IOException {
        Path root = path.toRealPath();
        List<Path> files = Stream.of(name.path(), name.file())
                .map(root::resolve)
                .filter(Files::isRegularFile)
                .toList();
        if (anyFolder && !Files.isRegularFile(root.resolve(name.path()))) {
            try (Stream<Path> all = Files.walk(root, MAX_DEPTH)) {
                files = all.limit(MAX_VISITED)
                        .filter(file -> file.endsWith(name.file()) && Files.isRegularFile(file))
                        .toList();
            }
        }
        List<SourceFile> found = new ArrayList<>();
        for (Path file : files) {
            // A symbolic link must not lead out of the root.
            Path real = file.toRealPath();
            if (real.startsWith(root)) {
                found.add(new SourceFile(real, ""));
            }
        }
        return found;
    }

    /** The JDK's archive has a folder for each module, and Kotlin's have one for each source set. */
    private List<SourceFile> inArchive(SourceName name) throws IOException {
        try (ZipFile archive = new ZipFile(path.toFile())) {
            if (archive.getEntry(name.path()) != null) {
                return List.of(new SourceFile(path, name.path()));
            }
            String ending = "/" + (name.isJava() ? name.path() : name.file());
            return archive.stream()
                    .limit(MAX_VISITED)
                    .filter(entry -> ("/" + entry.getName()).endsWith(ending))
                    .map(entry -> new SourceFile(path, entry.getName()))
                    .toList();
        }
    }
}
