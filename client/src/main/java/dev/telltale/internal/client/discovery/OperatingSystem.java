package dev.telltale.internal.client.discovery;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * What a console does differently on each system. Other classes ask this one and do not read {@code os.name}, so that
 * a test on any system can check the behaviour for all of them.
 */
public enum OperatingSystem {
    LINUX,
    MACOS,
    WINDOWS,
    /** A BSD, or a Linux without {@code /proc}. */
    OTHER_UNIX;

    private static final OperatingSystem CURRENT =
            of(System.getProperty("os.name", ""), Files.exists(Path.of("/proc/self/status")));

    public static OperatingSystem current() {
        return CURRENT;
    }

    static OperatingSystem of(String name, boolean hasProc) {
        if (name.startsWith("Windows")) {
            return WINDOWS;
        } else if (name.startsWith("Mac")) {
            return MACOS;
        }
        return name.startsWith("Linux") && hasProc ? LINUX : OTHER_UNIX;
    }

    /** Whether {@code /proc} describes other processes. */
    boolean hasProc() {
        return this == LINUX;
    }

    /**
     * Whether a process can be sent a signal. On Windows, {@link Process#destroy} ends it at once, without its shutdown
     * hooks.
     */
    public boolean hasSignals() {
        return this != WINDOWS;
    }

    /** Whether a terminal's size and colours need JLine, which also starts to read the keyboard. */
    public boolean needsJLineForOutput() {
        return this == WINDOWS;
    }

    /** Whether a window needs an X display. */
    public boolean needsXDisplay() {
        return this == LINUX || this == OTHER_UNIX;
    }

    /** Where JVMs put their counters and attach sockets. On Linux they ignore {@code java.io.tmpdir} for these. */
    Path jvmTemporaryDirectory() {
        return Path.of(this == MACOS || this == WINDOWS ? System.getProperty("java.io.tmpdir") : "/tmp");
    }

    /** Whether a command's name or path is that of the JDK's own launcher. */
    public boolean isJavaLauncher(String command) {
        return this == WINDOWS
                ? command.matches("(?i)(.*[/\\\\])?javaw?(\\.exe)?")
                // Linux adds the suffix once the JDK has been upgraded or removed.
                : command.matches("(.*/)?java(\\.exe| \\(deleted\\))?");
    }

    /**
     * The words to give {@link ProcessBuilder} for a command as the user typed it. On Windows, Java finds only
     * {@code .exe} files by itself, so {@code mvn} has to become the path of {@code mvn.cmd}.
     */
    public List<String> commandLine(List<String> typed, Map<String, String> environment) {
        List<String> words = new ArrayList<>(typed);
        if (this == WINDOWS) {
            findOnWindows(typed.get(0), environment).ifPresent(file -> words.set(0, file.toString()));
            if (words.get(0).matches("(?i).*\\.(cmd|bat)")) {
                words.subList(1, words.size()).replaceAll(OperatingSystem::quoteForCmd);
            }
        }
        return words;
    }

    /**
     * The words that start a command so that it ignores Ctrl-C, which goes to every process of the terminal. On Windows
     * the command is unchanged.
     */
    public List<String> ignoringCtrlC(List<String> command) {
        List<String> words = new ArrayList<>(command);
        if (hasSignals()) {
            words.addAll(0, List.of("/bin/sh", "-c", "trap '' INT; exec \"$@\"", "sh"));
        }
        return words;
    }

    /** Searches as cmd does: the current directory and then PATH, with each extension of PATHEXT. */
    private static Optional<Path> findOnWindows(String name, Map<String, String> environment) {
        List<String> directories = new ArrayList<>(List.of(""));
        if (!name.matches(".*[/\\\\:].*")) {
            directories.addAll(
                    List.of(variable(environment, "PATH", "").replace("\"", "").split(";")));
        }
        List<String> extensions = List.of(variable(environment, "PATHEXT", ".COM;.EXE;.BAT;.CMD")
                .toLowerCase(Locale.ROOT)
                .split(";"));
        // A file with no extension, such as the shell script "mvn" beside "mvn.cmd", cannot be started.
        List<String> files = extensions.stream().anyMatch(name.toLowerCase(Locale.ROOT)::endsWith)
                ? List.of(name)
                : extensions.stream().map(extension -> name + extension).toList();
        for (String directory : directories) {
            for (String file : files) {
                try {
                    Path path = Path.of(directory).resolve(file);
                    if (Files.isRegularFile(path)) {
                        return Optional.of(path.toAbsolutePath());
                    }
                } catch (InvalidPathException badEntry) {
                    // cmd skips it too.
                }
            }
        }
        return Optional.empty();
    }

    /** Windows ignores the case of a variable's name, and usually spells this one "Path". */
    private static String variable(Map<String, String> environment, String name, String otherwise) {
        return environment.entrySet().stream()
                .filter(entry -> entry.getKey().equalsIgnoreCase(name))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(otherwise);
    }

    /** cmd reads a batch file's arguments again. Java quotes those with spaces, but not those with cmd's operators. */
    private static String quoteForCmd(String argument) {
        return argument.matches("[^\"]*[&|<>^()][^\"]*") ? '"' + argument + '"' : argument;
    }
}
