package dev.telltale.internal.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Programs from system packages. A test that needs one is skipped where it is missing. */
public final class Tools {
    private Tools() {}

    /** Whether all of them are on the PATH. */
    public static boolean areInstalled(String... names) {
        List<String> directories =
                List.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator));
        return Stream.of(names)
                .allMatch(name ->
                        directories.stream().anyMatch(directory -> Files.isExecutable(Path.of(directory, name))));
    }
}
