package dev.telltale.internal.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** An installed JDK. */
public record Jdk(int version, Path home) {
    private static final int NEWEST = 25;

    public static Jdk current() {
        return new Jdk(Runtime.version().feature(), Path.of(System.getProperty("java.home")));
    }

    /** JDK 25: the one running, the one that JAVA25_HOME names, or one installed beside the one running. */
    public static Optional<Jdk> newest() {
        Jdk current = current();
        if (current.version >= NEWEST) {
            return Optional.of(current);
        }
        String named = System.getenv("JAVA25_HOME");
        if (named != null) {
            return Optional.of(new Jdk(NEWEST, Path.of(named)));
        }
        try (Stream<Path> siblings = Files.list(current.home.resolve(".."))) {
            return siblings.filter(Jdk::isNewest).findFirst().map(home -> new Jdk(NEWEST, home.normalize()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The running JDK, and 25 where it is present. It suits {@code @MethodSource}. */
    public static List<Jdk> all() {
        List<Jdk> all = new ArrayList<>(List.of(current()));
        newest().filter(newest -> !all.contains(newest)).ifPresent(all::add);
        return all;
    }

    public Path java() {
        return home.resolve("bin").resolve("java");
    }

    @Override
    public String toString() {
        return "JDK " + version;
    }

    private static boolean isNewest(Path home) {
        try {
            return Files.readString(home.resolve("release")).contains("JAVA_VERSION=\"" + NEWEST);
        } catch (IOException notAJdk) {
            return false;
        }
    }
}
