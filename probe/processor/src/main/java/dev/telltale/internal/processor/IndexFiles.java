package dev.telltale.internal.processor;

import dev.telltale.internal.protocol.index.ClassIndex;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.annotation.processing.Filer;
import javax.tools.StandardLocation;
import org.jspecify.annotations.Nullable;

/** The files about each class under {@code META-INF/telltale}. */
final class IndexFiles {
    private final Filer filer;
    /** What earlier builds left, by top-level class. */
    private final Map<String, List<Path>> earlier = new HashMap<>();

    IndexFiles(Filer filer) throws IOException {
        this.filer = filer;
        Path directory = directory(filer);
        if (directory != null && Files.isDirectory(directory)) {
            try (Stream<Path> files = Files.list(directory)) {
                files.forEach(file -> earlier.computeIfAbsent(
                                file.getFileName().toString().replaceFirst("(\\$.*)?\\.\\w+$", ""),
                                name -> new ArrayList<>())
                        .add(file));
            }
        }
    }

    /** Returns null if the compiler's output is not a directory. */
    private static @Nullable Path directory(Filer filer) throws IOException {
        String anyFile = ClassIndex.DIRECTORY + "any";
        URI uri;
        try {
            uri = filer.getResource(StandardLocation.CLASS_OUTPUT, "", anyFile).toUri();
        } catch (IOException missing) {
            // Eclipse's compiler refuses to get a file that does not exist. A created one is written only if it is
            // opened.
            uri = filer.createResource(StandardLocation.CLASS_OUTPUT, "", anyFile)
                    .toUri();
        }
        return "file".equals(uri.getScheme()) ? Path.of(uri).getParent() : null;
    }

    /** Deletes the index files of a top-level class and the classes inside it. The filer has no way to do that. */
    void delete(String className) throws IOException {
        for (Path file : earlier.getOrDefault(className, List.of())) {
            Files.deleteIfExists(file);
        }
    }

    void write(ClassScan scan) throws IOException {
        ClassIndex index = scan.index();
        if (!index.declarations().isEmpty() || !index.methods().isEmpty()) {
            write(index.className() + ClassIndex.SUFFIX, List.of(index.toJson()));
        }
        if (!scan.parameterLines().isEmpty()) {
            write(index.className() + ".parameters", scan.parameterLines());
        }
    }

    private void write(String name, List<String> lines) throws IOException {
        try (OutputStream out = filer.createResource(StandardLocation.CLASS_OUTPUT, "", ClassIndex.DIRECTORY + name)
                .openOutputStream()) {
            out.write((String.join("\n", lines) + "\n").getBytes(StandardCharsets.UTF_8));
        }
    }
}
