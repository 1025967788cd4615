package dev.telltale.internal.client.source;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Finds the source of frames: on the user's source path, or from each program's class path and working directory. Where
 * several files could be the one, it shows none. It is thread-safe, and remembers where it found each class.
 */
public final class SourceFinder {
    private static final int MAX_REMEMBERED = 500;
    private static final int MAX_LINE_CHARS = 300;
    private static final long RETRY_NANOS = 30_000_000_000L;

    private final Path mavenRepository;
    private final List<Path> sourcePath = new CopyOnWriteArrayList<>();
    private final Map<ProgramRun, ProgramSources> programs = new WeakHashMap<>();
    private final Map<Key, Match> matches = new HashMap<>();
    private final Map<Path, List<Path>> modules = new HashMap<>();

    private record Key(SourceName name, List<ProgramRun> programs, int sourcePaths) {}

    /** @param sure whether the class file or the user led to the files, and not only a search */
    private record Match(List<SourceFile> files, boolean sure, long builtMillis, long foundNanos) {
        Match(List<SourceFile> files, boolean sure, long builtMillis) {
            this(files, sure, builtMillis, System.nanoTime());
        }
    }

    public SourceFinder() {
        this(Path.of(System.getProperty("user.home", ""), ".m2", "repository"));
    }

    SourceFinder(Path mavenRepository) {
        this.mavenRepository = mavenRepository;
    }

    /** Adds a source root, a project's folder or a sources jar. These are tried first, in order. It does not block. */
    public void addToSourcePath(Path path) {
        Path absolute = path.toAbsolutePath().normalize();
        if (!sourcePath.contains(absolute)) {
            sourcePath.add(absolute);
        }
    }

    public List<Path> sourcePath() {
        return List.copyOf(sourcePath);
    }

    /**
     * @param runs the programs that the frame may be from
     * @param around how many lines to give before and after the frame's own
     */
    public synchronized SourceLookup find(CodeLocation frame, List<ProgramRun> runs, int around) {
        SourceName name = SourceName.of(frame);
        if (frame.line() == CodeLocation.NATIVE) {
            return new SourceLookup.Missing("This is a native method, which has no Java source.", false);
        } else if (name == null || frame.line() <= 0) {
            return new SourceLookup.Missing("This frame names no line of a source file.", false);
        }
        Match match = match(name, runs);
        if (match.files.size() > 1) {
            return new SourceLookup.Missing(
                    name.file() + " could be " + match.files.get(0) + " or " + match.files.get(1) + ".", true);
        } else if (match.files.isEmpty()) {
            return new SourceLookup.Missing("The source of " + name.path() + " was not found.", true);
        }
        SourceFile file = match.files.get(0);
        try {
            List<String> lines = file.lines();
            boolean changed = !file.isInArchive()
                    && match.builtMillis > 0
                    && ProgramSources.modifiedMillis(file.path()) > match.builtMillis;
            if (frame.line() > lines.size()) {
                return new SourceLookup.Missing(
                        file + " has no line " + frame.line()
                                + (name.isJava()
                                        ? ". It is another version."
                                        : ". The code may be inlined from another file."),
                        name.isJava());
            } else if (!match.sure && !mayDefine(frame, name, lines)) {
                return new SourceLookup.Missing(
                        file + " has no method " + frame.method() + ", so it is not this code.", true);
            }
            int first = Math.max(1, frame.line() - around);
            List<String> shown = lines.subList(first - 1, Math.min(lines.size(), frame.line() + around));
            return new SourceLookup.Found(file, frame.line(), first, unindented(shown), changed);
        } catch (IOException | IllegalArgumentException e) {
            matches.clear();
            return new SourceLookup.Missing(file + " cannot be read: " + e.getMessage() + ".", false);
        }
    }

    private Match match(SourceName name, List<ProgramRun> runs) {
        Key key = new Key(name, List.copyOf(runs), sourcePath.size());
        Match known = matches.get(key);
        if (known != null && (known.files.size() == 1 || System.nanoTime() - known.foundNanos < RETRY_NANOS)) {
            return known;
        } else if (known != null || matches.size() >= MAX_REMEMBERED) {
            matches.clear();
            modules.clear();
        }
        List<ProgramSources.Places> places = runs.stream()
                .map(run -> programs.computeIfAbsent(run, each -> new ProgramSources(each, mavenRepository))
                        .placesOf(name))
                .toList();
        Match found = search(name, places);
        matches.put(key, found);
        return found;
    }

    private Match search(SourceName name, List<ProgramSources.Places> places) {
        List<SourceFile> own = new ArrayList<>();
        long builtMillis = places.stream()
                .mapToLong(ProgramSources.Places::builtMillis)
                .max()
                .orElse(0);
        for (ProgramSources.Places each : places) {
            List<SourceFile> files = each.sure().stream()
                    .map(roots -> filesIn(roots, name))
                    .filter(found -> !found.isEmpty())
                    .findFirst()
                    .orElse(List.of());
            own.addAll(files);
            builtMillis = files.isEmpty() ? builtMillis : each.builtMillis();
        }
        for (Path given : sourcePath) {
            List<SourceFile> files = filesIn(List.of(new SourceRoot(given, !name.isJava())), name);
            files = files.isEmpty() ? filesIn(rootsIn(given, name), name) : files;
            if (!files.isEmpty()) {
                List<SourceFile> built = files.stream().filter(own::contains).toList();
                return new Match(distinct(built.isEmpty() ? files : built), true, builtMillis);
            }
        }
        if (!own.isEmpty()) {
            return new Match(distinct(own), true, builtMillis);
        }
        List<SourceRoot> roots = new ArrayList<>();
        for (ProgramSources.Places each : places) {
            each.projects().forEach(project -> roots.addAll(rootsIn(project, name)));
            roots.addAll(each.loose());
        }
        return new Match(distinct(filesIn(roots, name)), false, builtMillis);
    }

    private List<SourceRoot> rootsIn(Path project, SourceName name) {
        return modules.computeIfAbsent(project, BuildLayout::modulesIn).stream()
                .flatMap(module -> BuildLayout.rootsOf(module, name).stream())
                .toList();
    }

    private static List<SourceFile> filesIn(List<SourceRoot> roots, SourceName name) {
        return roots.stream()
                .flatMap(root -> root.candidates(name).stream())
                .distinct()
                .filter(file -> isDeclared(name, file))
                .toList();
    }

    /** A file that cannot be read stays a candidate, so that the user is told why it is not shown. */
    private static boolean isDeclared(SourceName name, SourceFile file) {
        List<String> lines = linesOrNull(file);
        return lines == null || name.isDeclaredBy(lines);
    }

    /** Copies with the same text count as one. */
    private static List<SourceFile> distinct(List<SourceFile> files) {
        Set<@Nullable List<String>> texts = new HashSet<>();
        return files.stream()
                .filter(file -> files.size() == 1 || texts.add(linesOrNull(file)))
                .toList();
    }

    private static @Nullable List<String> linesOrNull(SourceFile file) {
        try {
            return file.lines();
        } catch (IOException | IllegalArgumentException unreadable) {
            return null;
        }
    }

    /** Compilers and Lombok make up methods, whose names are not in the source. */
    private static boolean mayDefine(CodeLocation frame, SourceName name, List<String> lines) {
        String method = frame.method();
        return !name.isJava()
                || method.contains("$")
                || method.startsWith("<")
                || Set.of("values", "valueOf", "equals", "hashCode", "toString").contains(method)
                || lines.stream().anyMatch(line -> line.contains(method) || line.contains("lombok"));
    }

    private static List<String> unindented(List<String> lines) {
        List<String> spaced = lines.stream()
                .map(line -> line.replace("\t", "    ").stripTrailing())
                .toList();
        int shared = spaced.stream()
                .filter(line -> !line.isEmpty())
                .mapToInt(line -> line.length() - line.stripLeading().length())
                .min()
                .orElse(0);
        return spaced.stream()
                .map(line -> line.substring(Math.min(shared, line.length())))
                .map(line -> line.length() > MAX_LINE_CHARS ? line.substring(0, MAX_LINE_CHARS) + "..." : line)
                .toList();
    }
}
