package dev.telltale.internal.discovery;

import dev.telltale.Decorator;
import dev.telltale.Memoize;
import dev.telltale.Traced;
import dev.telltale.internal.protocol.index.ClassIndex;
import dev.telltale.internal.protocol.index.IndexReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Finds unwoven annotations in a program that was built with neither the processor nor a weaver, which is the usual way
 * to have them. It looks at the application's own code: the class path's directories and its first entry.
 */
final class UnindexedScan {
    private static final int MAX_CLASSES = 5_000;
    private static final String CLASS = ".class";

    private UnindexedScan() {}

    /** A program that has the probe only from the agent was not compiled against the annotations. */
    static boolean isWorthwhile() {
        CodeSource probe = Traced.class.getProtectionDomain().getCodeSource();
        return probe != null && !String.valueOf(probe.getLocation()).contains("telltale-agent");
    }

    /** Returns each as {@code CLASS#METHOD}. Only suspects are loaded, and none is initialised. */
    static List<String> of(String classPath, ClassLoader loader) {
        List<String> found = new ArrayList<>();
        String[] entries = classPath.split(File.pathSeparator);
        for (int i = 0; i < entries.length; i++) {
            try {
                Path entry = Path.of(entries[i]);
                if (!entries[i].isEmpty() && Files.isDirectory(entry)) {
                    scan(entry, loader, found);
                } else if (i == 0) {
                    try (FileSystem jar = FileSystems.newFileSystem(entry)) {
                        scan(jar.getPath("/"), loader, found);
                    }
                }
            } catch (IOException | RuntimeException unreadable) {
                // The JVM passes over such an entry too.
            }
        }
        return found;
    }

    private static void scan(Path root, ClassLoader loader, List<String> found) throws IOException {
        List<Path> files;
        try (Stream<Path> walk = Files.walk(root)) {
            files = walk.limit(4L * MAX_CLASSES)
                    .filter(file -> file.toString().endsWith(CLASS))
                    .limit(MAX_CLASSES)
                    .toList();
        }
        List<String> annotations = new ArrayList<>(List.of(Traced.class.getName(), Memoize.class.getName()));
        forEach(root, files, (name, text) -> {
            if (text.mentions(Decorator.class.getName())) {
                annotations.add(name);
            }
        });
        forEach(root, files, (name, text) -> {
            if (!text.isWoven()
                    && annotations.stream().anyMatch(annotation -> text.mentions(annotation + ";"))
                    && !isNoted(root, name)) {
                confirm(name, loader, found);
            }
        });
    }

    /** Whether the index speaks for the class, or a build chose to leave it as it is. */
    private static boolean isNoted(Path root, String className) {
        return Stream.of(ClassIndex.SUFFIX, IndexReader.PURGED)
                .anyMatch(suffix -> Files.exists(root.resolve(ClassIndex.DIRECTORY + className + suffix)));
    }

    private static void forEach(Path root, List<Path> files, BiConsumer<String, ClassFileText> action)
            throws IOException {
        IndexReader chosen = new IndexReader(problem -> {});
        for (Path file : files) {
            String path = root.relativize(file).toString();
            String name = path.substring(0, path.length() - CLASS.length())
                    .replace(root.getFileSystem().getSeparator(), ".");
            if (chosen.covers(name) && !name.startsWith("dev.telltale.internal.")) {
                try (InputStream in = Files.newInputStream(file)) {
                    action.accept(name, ClassFileText.of(in));
                }
            }
        }
    }

    private static void confirm(String className, ClassLoader loader, List<String> found) {
        try {
            Class<?> type = Class.forName(className, false, loader);
            for (Method method : type.getDeclaredMethods()) {
                boolean covered = isCoveredByClass(method);
                Traced traced = (covered && !method.isAnnotationPresent(Traced.class) ? type : method)
                        .getDeclaredAnnotation(Traced.class);
                if (!method.isSynthetic()
                        && ((traced != null && traced.enabled())
                                || isDecorated(method)
                                || (covered && isDecorated(type)))) {
                    found.add(className + "#" + method.getName());
                }
            }
        } catch (ClassNotFoundException | LinkageError | RuntimeException notLoadable) {
            // Then the program cannot be running it either.
        }
    }

    /** As the weaver has it, but by name alone, which is close enough for a list of examples. */
    private static boolean isCoveredByClass(Method method) {
        Class<?> type = method.getDeclaringClass();
        List<String> generated = new ArrayList<>(type.isEnum() ? List.of("values", "valueOf") : List.of());
        if (type.isRecord()) {
            generated.addAll(List.of("equals", "hashCode", "toString"));
            Stream.of(type.getRecordComponents()).forEach(component -> generated.add(component.getName()));
        }
        return !Modifier.isAbstract(method.getModifiers()) && !generated.contains(method.getName());
    }

    private static boolean isDecorated(AnnotatedElement element) {
        return Stream.of(element.getDeclaredAnnotations())
                .map(Annotation::annotationType)
                .anyMatch(type -> type.isAnnotationPresent(Decorator.class));
    }
}
