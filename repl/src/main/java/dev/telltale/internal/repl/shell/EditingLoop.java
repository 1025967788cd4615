package dev.telltale.internal.repl.shell;

import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.text.Line;
import java.io.IOError;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReader.Option;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.Attributes;
import org.jline.terminal.Terminal;

/** The REPL on a terminal, with editing, history, completion and highlighting. */
final class EditingLoop {
    private final CommandRunner runner;
    private final TerminalScreen screen;
    private final Interrupts interrupts;

    EditingLoop(CommandRunner runner, TerminalScreen screen, Interrupts interrupts) {
        this.runner = runner;
        this.screen = screen;
        this.interrupts = interrupts;
    }

    int run() {
        LineReader reader = reader(screen.terminal());
        screen.printAbove(text -> {
            // The prompt shows whether the program has exited, so it is updated with each notice.
            if (reader instanceof LineReaderImpl editor) {
                editor.setPrompt(prompt());
            }
            reader.printAbove(text);
        });
        Repl.greet(runner);
        while (!runner.exitWanted() && !interrupts.isTerminating()) {
            try {
                String typed = reader.readLine(prompt());
                // Several lines come at once from a paste.
                for (String line : typed.lines().toList()) {
                    int status = interrupts.during(() -> runner.run(line));
                    screen.status(new Line());
                    if (status != CommandRunner.DONE || runner.exitWanted()) {
                        break;
                    }
                }
            } catch (UserInterruptException lineAbandoned) {
                Thread.interrupted();
            } catch (EndOfFileException | IOError terminalClosed) {
                break;
            }
        }
        return CommandRunner.DONE;
    }

    private String prompt() {
        return screen.paint(Repl.prompt(runner)).replace("%", "%%") + " ";
    }

    private LineReader reader(Terminal terminal) {
        Attributes attributes = terminal.getAttributes();
        // With echo off, text typed during a command appears at the next prompt, and not inside the command's output.
        attributes.setLocalFlag(Attributes.LocalFlag.ECHO, false);
        terminal.setAttributes(attributes);
        TabCompletion completion = new TabCompletion(runner);
        LineReaderBuilder builder = LineReaderBuilder.builder()
                .appName("telltale")
                .terminal(terminal)
                .parser(completion)
                .completer(completion)
                .option(Option.DISABLE_EVENT_EXPANSION, true)
                .option(Option.HISTORY_TIMESTAMPED, false)
                .option(Option.HISTORY_REDUCE_BLANKS, true)
                .option(Option.INSERT_TAB, false)
                .variable(LineReader.HISTORY_SIZE, 2_000)
                .variable(LineReader.COMPLETION_STYLE_LIST_BACKGROUND, "bg:default");
        historyFile().ifPresent(file -> builder.variable(LineReader.HISTORY_FILE, file));
        if (screen.hasColour()) {
            // JLine's bright black is the same as the background in some colour schemes.
            builder.highlighter(new Highlighting(runner))
                    .variable(LineReader.COMPLETION_STYLE_DESCRIPTION, "faint")
                    .variable(LineReader.COMPLETION_STYLE_LIST_DESCRIPTION, "faint");
        } else {
            builder.variable(LineReader.COMPLETION_STYLE_STARTING, "fg:default")
                    .variable(LineReader.COMPLETION_STYLE_LIST_STARTING, "fg:default")
                    .variable(LineReader.COMPLETION_STYLE_DESCRIPTION, "fg:default")
                    .variable(LineReader.COMPLETION_STYLE_LIST_DESCRIPTION, "fg:default");
        }
        return builder.build();
    }

    /**
     * Only the owner can read the file, because filters may hold private data. With no home directory, history is not
     * saved.
     */
    private static Optional<Path> historyFile() {
        try {
            String state = ScreenDetector.variable("XDG_STATE_HOME");
            String home = ScreenDetector.variable("HOME").isEmpty()
                    ? System.getProperty("user.home")
                    : ScreenDetector.variable("HOME");
            Path folder = (state.isEmpty() ? Path.of(home, ".local", "state") : Path.of(state)).resolve("telltale");
            Files.createDirectories(folder);
            if (FileSystems.getDefault().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
            }
            return Optional.of(folder.resolve("history"));
        } catch (IOException | InvalidPathException e) {
            return Optional.empty();
        }
    }
}
