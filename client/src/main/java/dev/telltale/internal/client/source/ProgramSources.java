package dev.telltale.internal.client.source;

import dev.telltale.internal.client.event.ProgramRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The places in which one program's sources may be. It is not thread-safe. */
final class ProgramSources {
    private final ProgramRun program;
    private final Path mavenRepository;
    private final @Nullable Path directory;
    private final @Nullable ProgramClassPath classPath;

    /**
     * Where to look for one class.
     *
     * @param sure the roots that its own class file leads to. Each list is tried only if those before it have nothing
     * @param projects folders in which any module may have it
     * @param builtMillis the latest time at which its source can have been compiled; 0 if unknown
     */
    record Places(List<List<SourceRoot>> sure, List<Path> projects, List<SourceRoot> loose, long builtMillis) {}

    ProgramSources(ProgramRun program, Path mavenRepository) {
        this.program = program;
        this.mavenRepository = mavenRepository;
        directory = absolute(program.directory());
        classPath = directory == null ? null : new ProgramClassPath(directory, program.classPath());
    }

    Places placesOf(SourceName name) {
        // Some systems give the start of a process only to the second.
        long startedMillis = program.startedMillis() <= 0 ? 0 : program.startedMillis() + 1_000;
        if (directory == null || classPath == null) {
            return new Places(List.of(), List.of(), List.of(), startedMillis);
        }
        Path holder = name.className().startsWith("java.") ? null : classPath.holderOf(name);
        Path module = holder == null ? null : BuildLayout.moduleOf(holder);
        List<List<SourceRoot>> sure = new ArrayList<>();
        Set<Path> projects = new LinkedHashSet<>();
        if (holder != null && module != null) {
            sure.add(BuildLayout.rootsOf(module, BuildLayout.sourceSetOf(holder), name));
            sure.add(BuildLayout.rootsOf(module, name));
        }
        Path built = module != null ? module : classPath.mainModule();
        if (built != null) {
            projects.add(BuildLayout.projectOf(built));
        } else if (BuildLayout.isProject(directory)) {
            projects.add(BuildLayout.projectOf(directory));
        }
        if (holder == null) {
            sure.add(jdkSources());
            sure.add(classPath.packedLibrarySources(name, mavenRepository));
        } else {
            sure.add(
                    Files.isDirectory(holder)
                            ? List.of(new SourceRoot(holder, false))
                            : BuildLayout.sourcesJarsOf(holder));
        }
        long compiledMillis = holder == null
                ? 0
                : modifiedMillis(Files.isDirectory(holder) ? holder.resolve(name.classFile()) : holder);
        // A reproducible build gives its files a fixed time, which is a whole minute and says nothing.
        long builtMillis = compiledMillis % 60_000 == 0 || startedMillis == 0
                ? startedMillis
                : Math.min(startedMillis, compiledMillis + 1_000);
        return new Places(sure, List.copyOf(projects), List.of(new SourceRoot(directory, false)), builtMillis);
    }

    /** 0 if it cannot be read. */
    static long modifiedMillis(Path file) {
        return file.toFile().lastModified();
    }

    /** A recording may come from before an upgrade of the JDK in that folder, so the versions must agree. */
    private List<SourceRoot> jdkSources() {
        Path home = absolute(program.javaHome());
        if (home == null || !Files.isRegularFile(home.resolve("release"))) {
            return List.of();
        }
        String version = "JAVA_VERSION=\"" + program.javaVersion().split("[+-]", -1)[0] + "\"";
        try {
            boolean same = new SourceFile(home.resolve("release"), "").lines().contains(version);
            return same ? List.of(new SourceRoot(home.resolve("lib/src.zip"), false)) : List.of();
        } catch (IOException unreadable) {
            return List.of();
        }
    }

    private static @Nullable Path absolute(String text) {
        Path path = ProgramClassPath.localPath(Path.of(""), text);
        return path != null && path.isAbsolute() ? path : null;
    }
}
