package dev.telltale.internal.client.source;

import dev.telltale.internal.client.discovery.OperatingSystem;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.settings.SettingsFolder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Opens a source file in the user's editor. The arguments go to it as they are, with no shell. */
public final class EditorLauncher {
    private static final List<String> IDES =
            List.of("idea", "idea64", "idea.sh", "intellij-idea-ultimate", "intellij-idea-community", "code", "codium");
    private static final List<String> TERMINALS = List.of("x-terminal-emulator", "konsole", "xterm");
    private static final long FAILURE_WAIT_MILLIS = 700;

    private final Map<String, String> environment;
    private final Path settingFile;
    private final OperatingSystem system;

    EditorLauncher(Map<String, String> environment, Path settingFile, OperatingSystem system) {
        this.environment = environment;
        this.settingFile = settingFile;
        this.system = system;
    }

    public static EditorLauncher ofUser() {
        return new EditorLauncher(
                System.getenv(), SettingsFolder.locate().resolve("editor"), OperatingSystem.current());
    }

    /**
     * Returns the editor's name. If the editor runs in this process's terminal, it returns when the user has left it.
     *
     * @param hasTerminal whether an editor such as Vim may use this process's terminal
     */
    public String open(SourceFile file, int line, boolean hasTerminal) throws ClientException, InterruptedException {
        String program = "";
        try {
            EditorCommand command = choose(file.onDisk(), line, hasTerminal);
            program = command.words().get(0);
            List<String> words = system.commandLine(command.words(), environment);
            if (words.get(0).matches("(?i).*\\.(cmd|bat)")
                    && words.stream().anyMatch(word -> word.matches("(?s).*[%!].*"))) {
                // Windows runs such a file through cmd, which would expand these even inside quotes.
                throw new ClientException(
                        "The path of " + file + " has % or !, so " + program + " cannot be given it safely.");
            }
            Process editor = start(words, command.needsTerminal());
            if (editor.waitFor(command.needsTerminal() ? Long.MAX_VALUE : FAILURE_WAIT_MILLIS, TimeUnit.MILLISECONDS)
                    && editor.exitValue() != 0) {
                throw new ClientException(
                        "The editor " + program + " ended with status " + editor.exitValue() + ". " + advice());
            }
            return program.replaceFirst(".*[/\\\\]", "");
        } catch (IOException e) {
            throw new ClientException(
                    program.isEmpty()
                            ? file + " could not be opened: " + e.getMessage() + "."
                            : "The editor " + program + " could not be started. " + advice());
        }
    }

    EditorCommand choose(Path file, int line, boolean hasTerminal) throws IOException, ClientException {
        String stored =
                Files.isRegularFile(settingFile) ? String.join(" ", new SourceFile(settingFile, "").lines()) : "";
        for (String setting : List.of(variable("TELLTALE_EDITOR"), stored, variable("VISUAL"), variable("EDITOR"))) {
            List<String> words = isProgramPath(setting) ? List.of(setting) : EditorCommand.split(setting);
            if (!words.isEmpty()) {
                EditorCommand command = EditorCommand.of(words, file, line);
                if (hasTerminal || !command.needsTerminal()) {
                    return command;
                }
                Optional<String> terminal = firstInstalled(TERMINALS);
                if (terminal.isPresent()) {
                    return new EditorCommand(
                            Stream.concat(Stream.of(terminal.get(), "-e"), command.words().stream())
                                    .toList(),
                            false);
                }
            }
        }
        List<String> found = firstInstalled(IDES).map(List::of).orElseGet(this::desktopEditor);
        if (found.isEmpty()) {
            throw new ClientException("No editor was found. " + advice());
        }
        return EditorCommand.of(found, file, line);
    }

    /** On Windows and macOS, opening a script by its file type could run it, so these name a text editor. */
    private List<String> desktopEditor() {
        return switch (system) {
            case WINDOWS -> List.of("notepad");
            case MACOS -> List.of("open", "-t");
            case LINUX, OTHER_UNIX ->
                firstInstalled(List.of("xdg-open")).stream().toList();
        };
    }

    private static Process start(List<String> words, boolean inTerminal) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(words);
        if (inTerminal) {
            return builder.inheritIO().start();
        }
        Process editor = builder.redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        editor.getOutputStream().close();
        return editor;
    }

    private Optional<String> firstInstalled(List<String> names) {
        List<String> folders =
                List.of((variable("PATH") + File.pathSeparator + variable("Path")).split(File.pathSeparator, -1));
        List<String> endings = system == OperatingSystem.WINDOWS ? List.of(".exe", ".cmd", ".bat") : List.of("");
        return names.stream()
                .flatMap(name -> folders.stream()
                        .flatMap(folder -> endings.stream().map(ending -> folder + File.separator + name + ending)))
                .filter(EditorLauncher::isProgramPath)
                .findFirst();
    }

    private static boolean isProgramPath(String text) {
        File file = new File(text);
        return file.isAbsolute() && file.isFile() && file.canExecute();
    }

    private String variable(String name) {
        return environment.getOrDefault(name, "");
    }

    private String advice() {
        return "Put your editor's command, such as \"idea --line {line} {file}\", in TELLTALE_EDITOR or in "
                + settingFile + ".";
    }
}
