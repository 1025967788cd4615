package dev.telltale.internal.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The files of the released commit. {@code .ci/run} unpacks that commit and names its directory in the property
 * {@code released.tree}, so that editing a test's file cannot hide a broken promise.
 */
public final class Release {
    private Release() {}

    /**
     * The released file, or empty if the tests were not given the released commit.
     *
     * @param path from the root of the released commit
     */
    public static Optional<Path> file(String path) {
        String tree = System.getProperty("released.tree");
        if (tree == null) {
            return Optional.empty();
        }
        Path file = Path.of(tree, path);
        if (!Files.isRegularFile(file)) {
            throw new AssertionError("The released commit has no " + path + " in " + tree);
        }
        return Optional.of(file);
    }

    /** The released file if the tests were given the released commit, and otherwise the checkout's copy. */
    public static Path fileOrCopy(String path) {
        return file(path).orElseGet(() -> Path.of(System.getProperty("telltale.root"), path));
    }
}
