package dev.telltale.internal.client.source;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A program's class path, as it is found on this machine. */
final class ProgramClassPath {
    private static final int MAX_ENTRIES = 2_000;
    private static final List<String> CLASS_FOLDERS = List.of("", "BOOT-INF/classes/", "WEB-INF/classes/");
    private static final Pattern PACKED_LIBRARY =
            Pattern.compile("(?:BOOT|WEB)-INF/lib/(\\w[\\w.-]*?)-(\\d[\\w.-]*)\\.jar");

    private final List<Path> entries = new ArrayList<>();

    /** Artifact ids and versions of the libraries inside a Spring Boot jar. */
    private final Map<String, String> packedLibraries = new LinkedHashMap<>();

    /** @param directory the program's working directory */
    ProgramClassPath(Path directory, List<String> given) {
        Set<Path> seen = new HashSet<>();
        for (String text : given.subList(0, Math.min(given.size(), MAX_ENTRIES))) {
            Path entry = localPath(directory, text);
            if (entry != null && Files.exists(entry) && seen.add(entry)) {
                entries.add(entry);
            }
        }
        // Launchers and IDEs put a long class path into the manifest of a first jar.
        if (!entries.isEmpty() && Files.isRegularFile(entries.get(0))) {
            readLauncher(entries.get(0));
        }
    }

    /** Null if the text is no path, or names another machine, which Windows would contact. */
    static @Nullable Path localPath(Path base, String text) {
        try {
            return text.matches("(?s)[/\\\\]{2}.*") ? null : base.resolve(text).normalize();
        } catch (InvalidPathException foreign) {
            return null;
        }
    }

    /** The first folder or jar that has the class, as for the JVM. Null if none has. */
    @Nullable
    Path holderOf(SourceName name) {
        return entries.stream().filter(entry -> holds(entry, name)).findFirst().orElse(null);
    }

    /** The module that built the first entry, which is the program's own. Null if that is unknown. */
    @Nullable
    Path mainModule() {
        return entries.isEmpty() ? null : BuildLayout.moduleOf(entries.get(0));
    }

    /** The sources jars that a local Maven repository may have for the libraries inside a Spring Boot jar. */
    List<SourceRoot> packedLibrarySources(SourceName name, Path repository) {
        // A jar's name lacks its group, which nearly always begins as its packages do.
        Set<Path> groups = new LinkedHashSet<>();
        Path group = repository;
        for (String segment : name.packageName().split("\\.", -1)) {
            group = group.resolve(segment);
            if (!repository.equals(group.getParent()) && Files.isDirectory(group)) {
                groups.add(group);
                groups.addAll(BuildLayout.foldersIn(group));
            }
        }
        List<SourceRoot> jars = new ArrayList<>();
        for (Path folder : groups) {
            for (Path artifact : BuildLayout.foldersIn(folder)) {
                String id = String.valueOf(artifact.getFileName());
                String version = packedLibraries.get(id);
                if (version != null) {
                    jars.add(new SourceRoot(
                            artifact.resolve(version).resolve(id + "-" + version + "-sources.jar"), false));
                }
            }
        }
        return jars;
    }

    private void readLauncher(Path jar) {
        try (JarFile file = new JarFile(jar.toFile(), false)) {
            file.stream().limit(100_000).forEach(entry -> {
                Matcher library = PACKED_LIBRARY.matcher(entry.getName());
                if (library.matches()) {
                    packedLibraries.put(library.group(1), library.group(2));
                }
            });
            Manifest manifest = file.getManifest();
            String more = manifest == null ? null : manifest.getMainAttributes().getValue("Class-Path");
            for (String word : Objects.toString(more, "").split(" +", -1)) {
                URI address = jar.toUri().resolve(word);
                if (!word.isEmpty()
                        && "file".equals(address.getScheme())
                        && address.getAuthority() == null
                        && !Objects.toString(address.getPath(), "").startsWith("//")
                        && entries.size() < MAX_ENTRIES) {
                    entries.add(Path.of(address));
                }
            }
        } catch (IOException | IllegalArgumentException damaged) {
            // The entries that were read still count.
        }
    }

    private static boolean holds(Path entry, SourceName name) {
        try {
            if (!Files.isRegularFile(entry)) {
                return Files.isRegularFile(entry.resolve(name.classFile()));
            }
            try (ZipFile jar = new ZipFile(entry.toFile())) {
                return CLASS_FOLDERS.stream().anyMatch(folder -> jar.getEntry(folder + name.classFile()) != null);
            }
        } catch (IOException | IllegalArgumentException unreadable) {
            return false;
        }
    }
}
