package dev.telltale.internal.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Packages from npm, for tests against another language's SDK. Check for npm with {@link Tools} first. */
public final class Npm {
    private Npm() {}

    /** Installs each {@code name@version} into the directory's {@code node_modules}, without running their scripts. */
    public static void install(Path directory, String... packages) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                "npm",
                "install",
                "--prefix",
                ".",
                "--prefer-offline",
                "--ignore-scripts",
                "--no-package-lock",
                "--no-audit",
                "--no-fund"));
        command.addAll(List.of(packages));
        Files.createDirectories(directory);
        try (Child npm = Child.start(new ProcessBuilder(command).directory(directory.toFile()), directory)) {
            if (npm.awaitExit() != 0) {
                throw new IOException("npm could not install " + List.of(packages) + ": " + npm.output());
            }
        }
    }
}
