package dev.telltale.internal.agent;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Finds the servers that some tests need. Where one is missing, the test is skipped and says so. In CI it fails. */
final class DebianPrograms {
    private DebianPrograms() {}

    /** Looks on the PATH, and then in the given folders. */
    static Path find(String program, String debianPackage, List<Path> folders) {
        Optional<Path> found = Stream.concat(
                        Stream.of(System.getenv("PATH").split(File.pathSeparator))
                                .map(Path::of),
                        folders.stream())
                .map(folder -> folder.resolve(program))
                .filter(Files::isExecutable)
                .findFirst();
        String missing = program + " was not found. Install the package " + debianPackage + ".";
        if (found.isEmpty() && !"true".equals(System.getenv("CI"))) {
            System.err.println("Skipping tests: " + missing);
            Assumptions.abort(missing);
        }
        return found.orElseThrow(() -> new AssertionError(missing));
    }

    static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }
}
