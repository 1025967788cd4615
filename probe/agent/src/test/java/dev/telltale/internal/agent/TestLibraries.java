package dev.telltale.internal.agent;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jboss.shrinkwrap.resolver.api.maven.Maven;

/**
 * Class paths for the programs that the tests attach to. They need several versions of one library, each with its own
 * dependencies, which a pom cannot list. The jars come through the user's Maven settings and local repository.
 */
final class TestLibraries {
    private static final Map<List<String>, List<String>> RESOLVED = new HashMap<>();

    private TestLibraries() {}

    /** The jars of each {@code group:artifact:version} and of all that it needs to run. The first named wins a conflict. */
    static synchronized List<String> classPath(String... artifacts) {
        return RESOLVED.computeIfAbsent(List.of(artifacts), TestLibraries::resolve);
    }

    /** As {@link #classPath}, in the form that {@code java -cp} takes. */
    static String joined(String... artifacts) {
        return String.join(File.pathSeparator, classPath(artifacts));
    }

    /** Two test JVMs run at a time, and must not download the same file together. Closing the channel frees the lock. */
    private static List<String> resolve(List<String> artifacts) {
        try (FileChannel lock = FileChannel.open(
                Subject.AGENT.resolveSibling("libraries.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock.lock();
            File[] jars = Maven.configureResolver()
                    .withClassPathResolution(false)
                    .resolve(artifacts)
                    .withTransitivity()
                    .asFile();
            return Stream.of(jars).map(File::getPath).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
