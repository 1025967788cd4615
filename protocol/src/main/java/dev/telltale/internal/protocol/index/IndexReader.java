package dev.telltale.internal.protocol.index;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;

/** Reads the index from jars and class directories. A damaged entry is reported and skipped. */
public final class IndexReader {
    /**
     * The suffix of the file in which the weaver lists the traced events that it left out of a class, one name on each
     * line.
     */
    public static final String PURGED = ".purged";

    private static final String CLASS = ".class";
    private static final List<String> CLASS_ROOTS = List.of("BOOT-INF/classes/", "WEB-INF/classes/");
    private static final int MAX_FILE_BYTES = 4 << 20;
    private static final int MAX_TOTAL_BYTES = 64 << 20;

    private final Consumer<String> problems;
    private final List<String> packages;
    private final Map<String, ClassIndex> found = new TreeMap<>();
    private int bytesLeft = MAX_TOTAL_BYTES;

    /** Reads the packages that {@code telltale.discover} lists, with those below them; all if it is not set. */
    public IndexReader(Consumer<String> problems) {
        this(System.getProperty("telltale.discover", System.getenv().getOrDefault("TELLTALE_DISCOVER", "")), problems);
    }

    public IndexReader(String packages, Consumer<String> problems) {
        this.problems = problems;
        this.packages = Stream.of(packages.split(","))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** What has been read, by class name. */
    public List<ClassIndex> classes() {
        return List.copyOf(found.values());
    }

    public boolean covers(String className) {
        return packages.isEmpty() || packages.stream().anyMatch(name -> className.startsWith(name + "."));
    }

    /** Reads the directory that holds {@code META-INF} and the packages. */
    public void readDirectory(Path root) throws IOException {
        Path index = root.resolve(ClassIndex.DIRECTORY);
        if (!Files.isDirectory(index)) {
            return;
        }
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> listed = Files.list(index)) {
            for (Path file : listed.filter(Files::isRegularFile).toList()) {
                try (InputStream in = Files.newInputStream(file)) {
                    files.put(file.getFileName().toString(), text(in));
                }
            }
        }
        add(files, name -> Optional.of(name).filter(same -> Files.exists(root.resolve(classFile(same)))));
    }

    /** Reads a jar, and not the jars inside it. */
    public void readJar(ZipFile jar) throws IOException {
        Contents contents = new Contents();
        for (ZipEntry entry : Collections.list(jar.entries())) {
            if (contents.addEntry(entry)) {
                try (InputStream in = jar.getInputStream(entry)) {
                    contents.read(entry, in);
                }
            }
        }
        add(contents.files, contents::locate);
    }

    /** Reads the jars inside a Spring Boot jar or a war. */
    public void readNestedJars(ZipFile jar) throws IOException {
        for (ZipEntry nested : Collections.list(jar.entries())) {
            if (nested.getName().endsWith(".jar")) {
                Contents contents = new Contents();
                try (ZipInputStream in = new ZipInputStream(jar.getInputStream(nested))) {
                    for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                        if (contents.addEntry(entry)) {
                            contents.read(entry, in);
                        }
                    }
                } catch (IOException | IllegalArgumentException damaged) {
                    problems.accept(nested.getName() + " was passed over: " + damaged.getMessage());
                }
                add(contents.files, contents::locate);
            }
        }
    }

    public static String classFile(String className) {
        return className.replace('.', '/') + CLASS;
    }

    /** An incremental build may leave the entry of a deleted class behind, so an entry counts only with its class. */
    private void add(Map<String, String> files, Function<String, Optional<String>> locate) {
        files.forEach((file, text) -> {
            if (!file.endsWith(ClassIndex.SUFFIX)) {
                return;
            }
            try {
                ClassIndex index = ClassIndex.parse(text);
                String purged = files.get(index.className() + PURGED);
                List<String> purgedNames =
                        purged == null ? List.of() : purged.lines().toList();
                List<Declaration> kept = index.declarations().stream()
                        .filter(declared -> !declared.traced() || !purgedNames.contains(declared.name()))
                        .toList();
                List<String> toWeave = purged == null ? index.methods() : List.of();
                locate.apply(index.className())
                        .filter(this::covers)
                        .ifPresent(name -> found.putIfAbsent(name, new ClassIndex(name, kept, toWeave)));
            } catch (IOException | IllegalArgumentException e) {
                problems.accept(ClassIndex.DIRECTORY + file + " was passed over: " + e.getMessage()
                        + ". Build it again with this version of Telltale.");
            }
        });
    }

    private String text(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
        bytesLeft -= bytes.length;
        if (bytes.length > MAX_FILE_BYTES || bytesLeft < 0) {
            throw new IOException("its index passes the limit of 4 MiB for a class or 64 MiB in all");
        }
        return new String(bytes, StandardCharsets.UTF_8);
    }

    /** The index files and class names of one jar. */
    private final class Contents {
        final Map<String, String> files = new TreeMap<>();
        private final Set<String> classFiles = new HashSet<>();

        /** Returns whether the entry belongs to the index. */
        boolean addEntry(ZipEntry entry) {
            String path = path(entry);
            if (path.endsWith(CLASS)) {
                classFiles.add(path);
            }
            return path.startsWith(ClassIndex.DIRECTORY) && !entry.isDirectory();
        }

        void read(ZipEntry entry, InputStream in) throws IOException {
            files.put(path(entry).substring(ClassIndex.DIRECTORY.length()), text(in));
        }

        /**
         * Finds the class's entry. If shading has moved it to another package, it is found by its simple name, provided
         * that is unique.
         */
        Optional<String> locate(String className) {
            String path = classFile(className);
            if (classFiles.contains(path)) {
                return Optional.of(className);
            }
            for (String ending : List.of("/" + path, "/" + path.substring(path.lastIndexOf('/') + 1))) {
                List<String> moved = new ArrayList<>();
                for (String candidate : classFiles) {
                    if (candidate.endsWith(ending)) {
                        moved.add(candidate
                                .substring(0, candidate.length() - CLASS.length())
                                .replace('/', '.'));
                    }
                }
                moved.removeIf(name -> files.containsKey(name + ClassIndex.SUFFIX));
                if (moved.size() == 1) {
                    return Optional.of(moved.get(0));
                }
            }
            return Optional.empty();
        }

        private static String path(ZipEntry entry) {
            String name = entry.getName();
            for (String root : CLASS_ROOTS) {
                if (name.startsWith(root)) {
                    return name.substring(root.length());
                }
            }
            return name;
        }
    }
}
