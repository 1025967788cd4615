package dev.telltale.internal.discovery;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Enumeration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The application's own class files: those in class directories, and in the first entry of the class path. */
final class ApplicationClasses {
    /** The most classes that are read from one directory or jar. */
    private static final int MAX_CLASSES = 5_000;
    /** A class directory may hold other files too. Listing stops after this many files for each class allowed. */
    private static final int FILES_PER_CLASS = 4;

    private static final String CLASS = ".class";
    private static final String LIBRARY = "dev/telltale/internal/";

    private final Set<File> roots = new LinkedHashSet<>();

    private record Listing(List<String> classFiles, boolean complete) {}

    ApplicationClasses(ClassLoader loader) {
        String[] classPath = System.getProperty("java.class.path", "").split(File.pathSeparator);
        for (int i = 0; i < classPath.length; i++) {
            add(new File(classPath[i]), i == 0);
        }
        for (String entry : System.getProperty("jdk.module.path", "").split(File.pathSeparator)) {
            add(new File(entry), false);
        }
        try {
            // This finds the directories of other loaders, and those that a jar's manifest adds.
            for (URL root : Collections.list(loader.getResources(""))) {
                if (root.getProtocol().equals("file")) {
                    add(new File(root.toURI()), false);
                }
            }
        } catch (IOException | URISyntaxException | RuntimeException unlisted) {
            // The directories of the class path are still scanned.
        }
    }

    boolean hasAtMost(int classes) {
        int left = classes;
        for (File root : roots) {
            Listing listing = list(root, left);
            if (!listing.complete()) {
                return false;
            }
            left -= listing.classFiles().size();
        }
        return true;
    }

    /** Skips files that cannot be read, as the JVM could not load them either. */
    void forEach(Consumer<ClassOutline> action) {
        for (File root : roots) {
            try (ZipFile jar = root.isFile() ? new ZipFile(root) : null) {
                for (String path : list(root, MAX_CLASSES).classFiles()) {
                    try (InputStream in = jar != null
                            ? jar.getInputStream(jar.getEntry(path))
                            : Files.newInputStream(Path.of(root.getPath(), path))) {
                        ClassOutline outline = ClassOutline.read(in);
                        if (isLoadedFrom(outline.name, path)) {
                            action.accept(outline);
                        }
                    } catch (IOException damaged) {
                        // Go on with the next class.
                    }
                }
            } catch (IOException notAJar) {
                // Go on with the next root.
            }
        }
    }

    private void add(File root, boolean mayBeJar) {
        if (!root.getPath().isEmpty() && (root.isDirectory() || (mayBeJar && root.isFile()))) {
            roots.add(root.toPath().toAbsolutePath().normalize().toFile());
        }
    }

    /** False for a copy that lies somewhere else below the root, such as the output of another build. */
    private static boolean isLoadedFrom(String className, String path) {
        String expected = className.replace('.', '/') + CLASS;
        return path.equals(expected) || path.endsWith("-INF/classes/" + expected);
    }

    private static Listing list(File root, int maxClasses) {
        return root.isFile() ? listJar(root, maxClasses) : listDirectory(root, maxClasses);
    }

    private static Listing listJar(File root, int maxClasses) {
        List<String> found = new ArrayList<>();
        try (ZipFile jar = new ZipFile(root)) {
            for (Enumeration<? extends ZipEntry> entries = jar.entries(); entries.hasMoreElements(); ) {
                String path = entries.nextElement().getName();
                if (path.endsWith(CLASS) && !path.startsWith(LIBRARY)) {
                    if (found.size() == maxClasses) {
                        return new Listing(found, false);
                    }
                    found.add(path);
                }
            }
        } catch (IOException notAJar) {
            // It has no classes.
        }
        return new Listing(found, true);
    }

    private static Listing listDirectory(File root, int maxClasses) {
        List<String> found = new ArrayList<>();
        int filesLeft = FILES_PER_CLASS * (maxClasses + 1);
        Deque<String> directories = new ArrayDeque<>(List.of(""));
        while (!directories.isEmpty()) {
            String directory = directories.remove();
            String[] names = directory.equals(LIBRARY) ? null : new File(root, directory).list();
            for (String name : names == null ? new String[0] : names) {
                if (--filesLeft < 0 || found.size() > maxClasses) {
                    return new Listing(found, false);
                } else if (name.endsWith(CLASS)) {
                    found.add(directory + name);
                } else if (!name.contains(".")) {
                    directories.add(directory + name + "/");
                }
            }
        }
        return new Listing(found, found.size() <= maxClasses);
    }
}
