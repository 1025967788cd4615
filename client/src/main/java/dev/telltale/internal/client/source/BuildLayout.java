package dev.telltale.internal.client.source;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where Maven, Gradle and IDEs keep sources, in relation to what they build. */
final class BuildLayout {
    private static final Set<String> OUTPUTS = Set.of("target", "build", "out", "bin", "classes");
    private static final List<String> LANGUAGES = List.of("java", "kotlin", "scala", "groovy");
    private static final List<String> GENERATED =
            List.of("target/generated-sources", "target/generated-test-sources", "build/generated");
    private static final List<String> PROJECT_FILES = List.of("pom.xml", "settings.gradle", "settings.gradle.kts");
    private static final List<String> MODULE_FILES = List.of("src", "build.gradle", "build.gradle.kts");
    private static final int MAX_STEPS_UP = 5;
    private static final int MAX_MODULE_DEPTH = 6;
    private static final int MAX_FOLDERS = 5_000;

    private BuildLayout() {}

    /** The folder of the module that built a class folder or a jar, or null if it is not in a build's output. */
    static @Nullable Path moduleOf(Path output) {
        Path folder = output;
        for (int steps = 0; steps < MAX_STEPS_UP && folder != null; steps++, folder = folder.getParent()) {
            Path parent = folder.getParent();
            if (parent != null && OUTPUTS.contains(nameOf(folder)) && isProject(parent)) {
                return parent;
            }
        }
        return null;
    }

    /** The outermost folder of the build that a module is part of. */
    static Path projectOf(Path module) {
        Path project = module;
        Path folder = module.getParent();
        for (int steps = 0; steps < MAX_STEPS_UP && folder != null; steps++, folder = folder.getParent()) {
            project = hasAny(folder, PROJECT_FILES) ? folder : project;
        }
        return project;
    }

    static boolean isProject(Path folder) {
        return hasAny(folder, PROJECT_FILES) || hasAny(folder, MODULE_FILES);
    }

    /** The source set that a class folder was compiled from, such as {@code main} or {@code test}. */
    static String sourceSetOf(Path output) {
        String name = nameOf(output);
        if (name.equals("test-classes")) {
            return "test";
        }
        return name.equals("classes") || name.endsWith(".jar") ? "main" : name;
    }

    static List<SourceRoot> rootsOf(Path module, SourceName name) {
        List<SourceRoot> roots = new ArrayList<>(List.of(new SourceRoot(module.resolve("src"), false)));
        for (Path sourceSet : foldersIn(module.resolve("src"))) {
            roots.addAll(rootsOf(module, nameOf(sourceSet), name));
        }
        GENERATED.forEach(folder -> roots.add(new SourceRoot(module.resolve(folder), true)));
        return roots;
    }

    static List<SourceRoot> rootsOf(Path module, String sourceSet, SourceName name) {
        Path folder = module.resolve("src").resolve(sourceSet);
        return LANGUAGES.stream()
                .map(language -> new SourceRoot(folder.resolve(language), !name.isJava()))
                .toList();
    }

    /** The folder and those below it that have sources, the nearest first. */
    static List<Path> modulesIn(Path project) {
        List<Path> modules = new ArrayList<>();
        Deque<Path> todo = new ArrayDeque<>(List.of(project));
        for (int visited = 0; visited < MAX_FOLDERS && !todo.isEmpty(); visited++) {
            Path folder = todo.remove();
            for (Path child : foldersIn(folder)) {
                String name = nameOf(child);
                if (name.equals("src")) {
                    modules.add(folder);
                } else if (!name.startsWith(".")
                        && !name.equals("node_modules")
                        && !OUTPUTS.contains(name)
                        && child.getNameCount() - project.getNameCount() <= MAX_MODULE_DEPTH) {
                    todo.add(child);
                }
            }
        }
        return modules;
    }

    /** The sources jar of a library: beside it in a Maven repository, or in a neighbouring folder of Gradle's cache. */
    static List<SourceRoot> sourcesJarsOf(Path jar) {
        String name = nameOf(jar).replaceFirst("\\.jar$", "") + "-sources.jar";
        List<SourceRoot> jars = new ArrayList<>(List.of(new SourceRoot(jar.resolveSibling(name), false)));
        Path folder = jar.getParent();
        Path version = folder == null ? null : folder.getParent();
        if (folder != null && version != null && nameOf(folder).matches("\\p{XDigit}{30,40}")) {
            foldersIn(version).forEach(other -> jars.add(new SourceRoot(other.resolve(name), false)));
        }
        return jars;
    }

    /** Symbolic links are left out, so that a search stays inside the project. */
    static List<Path> foldersIn(Path folder) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> children = Files.list(folder)) {
            return children.limit(MAX_FOLDERS)
                    .filter(child -> Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException unreadable) {
            return List.of();
        }
    }

    private static boolean hasAny(Path folder, List<String> names) {
        return names.stream().anyMatch(name -> Files.exists(folder.resolve(name)));
    }

    private static String nameOf(Path path) {
        return Objects.toString(path.getFileName(), "");
    }
}
