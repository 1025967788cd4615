package dev.telltale.internal.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** The checkout that is being measured. */
public final class ProjectDirectory {
    private ProjectDirectory() {}

    public static Path root() {
        return Path.of(System.getProperty("telltale.root", ".")).toAbsolutePath();
    }

    public static Path launcher() {
        return root().resolve("telltale");
    }

    /** The main jar of a module, such as {@code probe/agent}. */
    public static Path jar(String module) throws IOException {
        try (Stream<Path> files = Files.list(root().resolve(module).resolve("target"))) {
            return files.filter(file -> String.valueOf(file.getFileName()).matches("(?!original-).*\\d\\.jar"))
                    .findFirst()
                    .orElseThrow(() -> new IOException(module + " has not been built"));
        }
    }

    /** An owner-only directory, fit for sockets, that is removed when this JVM exits. */
    public static Path scratch() throws IOException {
        Path directory = Files.createTempDirectory("telltale-bench");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try (Stream<Path> files = Files.walk(directory)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }));
        return directory;
    }
}
