package dev.telltale.internal.weaver.annotation;

import dev.telltale.internal.weaver.WeaveException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Weaves a directory of class files in place: all of them or, if any has a mistake, none. */
public final class DirectoryWeaver {
    /** The suffix of the file that lists, one name on each line, the traced events that a build left out of a class. */
    static final String PURGED = ".purged";

    private static final String CLASS = ".class";
    private static final String WOVEN_COPY = ".woven";

    private final Path classes;
    private final @Nullable Path originals;
    private final PurgePolicy purge;
    private final AnnotationResolver annotations = new AnnotationResolver();

    /** Null stands for a file to delete. */
    private final Map<Path, byte @Nullable []> writes = new LinkedHashMap<>();

    private final List<AnnotationError> mistakes = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private int woven;
    private int alreadyWoven;
    private int purged;

    /**
     * What was done. If there is a mistake, no file was changed.
     *
     * @param woven classes that this run wove
     * @param alreadyWoven classes that an earlier run wove
     * @param purged traced names that the level or strict mode left out
     */
    public record Report(
            int woven, int alreadyWoven, int purged, List<AnnotationError> mistakes, List<String> warnings) {
        public String summary() {
            return "Wove " + woven + (woven == 1 ? " class" : " classes")
                    + (alreadyWoven > 0 ? "; " + alreadyWoven + " already woven" : "")
                    + (purged > 0 ? "; left out " + purged + " traced " + (purged == 1 ? "name" : "names") : "") + ".";
        }
    }

    private DirectoryWeaver(Path classes, @Nullable Path originals, PurgePolicy purge) {
        this.classes = classes;
        this.originals = originals;
        this.purge = purge;
    }

    /**
     * @param classPath where decorators and package defaults from elsewhere are found
     * @param originals where to keep classes as they were compiled, so that a later run with other settings can start
     *     from them; with null, a woven class stays as it is
     */
    public static Report weave(Path classes, List<Path> classPath, PurgePolicy purge, @Nullable Path originals)
            throws IOException {
        List<URL> urls = new ArrayList<>(List.of(classes.toUri().toURL()));
        for (Path entry : classPath) {
            urls.add(entry.toUri().toURL());
        }
        try (URLClassLoader loader =
                new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            return new DirectoryWeaver(classes, originals, purge).weaveAll(ClassResources.of(loader));
        }
    }

    private Report weaveAll(ClassResources resources) throws IOException {
        try (Stream<Path> walk = Files.walk(classes.resolve("."))) {
            for (Path file : walk.filter(path -> path.toString().endsWith(CLASS) && Files.isRegularFile(path))
                    .sorted()
                    .toList()) {
                plan(classes.resolve(".").relativize(file).toString(), resources);
            }
        }
        if (!mistakes.isEmpty()) {
            return new Report(0, 0, 0, mistakes, List.copyOf(warnings));
        }
        for (Map.Entry<Path, byte @Nullable []> write : writes.entrySet()) {
            write(write.getKey(), write.getValue());
        }
        return new Report(woven, alreadyWoven, purged, mistakes, List.copyOf(warnings));
    }

    private void plan(String path, ClassResources resources) throws IOException {
        String className = path.substring(0, path.length() - CLASS.length())
                .replace(FileSystems.getDefault().getSeparator(), ".");
        byte[] current = Files.readAllBytes(classes.resolve(path));
        byte[] compiled = asCompiled(path, current);
        if (ClassWeaver.isWoven(compiled)) {
            alreadyWoven++;
            return;
        }
        WeaveResult outcome;
        try {
            outcome = ClassWeaver.weave(compiled, annotations, resources, purge);
        } catch (WeaveException e) {
            mistakes.add(new AnnotationError(className, "", path, 0, "It cannot be woven: " + e.getMessage() + "."));
            return;
        }
        mistakes.addAll(outcome.mistakes());
        warnings.addAll(outcome.warnings());
        purged += outcome.purged().size();
        byte[] note = String.join("\n", outcome.purged()).getBytes(StandardCharsets.UTF_8);
        writes.put(classes.resolve(ClassResources.NOTES + className + PURGED), note.length == 0 ? null : note);
        byte[] result = outcome.classFile();
        if (result == null) {
            if (!Arrays.equals(compiled, current)) {
                writes.put(classes.resolve(path), compiled);
            }
        } else if (Arrays.equals(result, current)) {
            alreadyWoven++;
        } else {
            if (originals != null) {
                writes.put(originals.resolve(path), compiled);
                writes.put(originals.resolve(path + WOVEN_COPY), result);
            }
            writes.put(classes.resolve(path), result);
            woven++;
        }
    }

    /** Uses the saved original only if the class is still exactly what was woven from it. Another tool may have changed it. */
    private byte[] asCompiled(String path, byte[] current) throws IOException {
        return originals != null && hasContent(originals.resolve(path + WOVEN_COPY), current)
                ? Files.readAllBytes(originals.resolve(path))
                : current;
    }

    private static boolean hasContent(Path file, byte[] bytes) throws IOException {
        return Files.exists(file) && Arrays.equals(Files.readAllBytes(file), bytes);
    }

    private static void write(Path file, byte @Nullable [] bytes) throws IOException {
        if (bytes == null) {
            Files.deleteIfExists(file);
        } else if (!hasContent(file, bytes)) {
            Files.createDirectories(file.resolveSibling(".").normalize());
            Path partial = Files.write(file.resolveSibling(file.getFileName() + ".partial"), bytes);
            Files.move(partial, file, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.ATOMIC_MOVE);
        }
    }
}
