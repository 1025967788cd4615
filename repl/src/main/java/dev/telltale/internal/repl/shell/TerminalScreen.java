package dev.telltale.internal.repl.shell;

import dev.telltale.internal.client.discovery.OperatingSystem;
import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.TextLayout;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.Signals;
import org.jspecify.annotations.Nullable;

/**
 * A real terminal. JLine is started only for a prompt or a full-screen page, because it is slow to start, and because
 * the system stops a background job that changes the terminal's modes.
 */
final class TerminalScreen implements Screen {
    private static final String ERASE_LINE = "\r\u001b[K";

    private final OperatingSystem system;
    private final boolean unicode;
    private final boolean colour;

    /** A full-screen page holds this lock while it is open, so other threads' output waits. */
    private final ReentrantLock lock = new ReentrantLock();

    private volatile @Nullable Terminal terminal;
    private volatile @Nullable Consumer<String> abovePrompt;
    private volatile int measuredWidth;
    private volatile Runnable onInterrupt = () -> {};
    private volatile boolean statusShown;
    private volatile boolean avoidsJLine;

    TerminalScreen(OperatingSystem system, boolean unicode, boolean colour) {
        this.system = system;
        this.unicode = unicode;
        this.colour = colour;
        if (system.hasSignals()) {
            Signals.register("WINCH", () -> measuredWidth = 0);
        }
    }

    @Override
    public TextLayout layout() {
        if (isPlainText()) {
            return new TextLayout(TextLayout.UNLIMITED, false, false);
        }
        int width =
                terminal != null || system.needsJLineForOutput() ? terminal().getWidth() : measure();
        return new TextLayout(
                width <= 0 ? ScreenDetector.DEFAULT_WIDTH : Math.max(ScreenDetector.MIN_WIDTH, width), unicode, colour);
    }

    @Override
    public void print(List<Line> lines) {
        write(lines, System.out, colour && !isPlainText());
    }

    @Override
    public void note(List<Line> lines) {
        write(lines, System.err, colour && !isPlainText() && (system.needsJLineForOutput() || errorsShareTerminal()));
    }

    @Override
    public void status(Line line) {
        lock.lock();
        try {
            if (statusShown || line.width() > 0) {
                send(ERASE_LINE + paint(line.fit(layout().width() - 3, layout())), System.out);
            }
            statusShown = line.width() > 0;
        } finally {
            lock.unlock();
        }
    }

    @Override
    public boolean isInteractive() {
        return true;
    }

    @Override
    public Optional<String> ask(String question) throws InterruptedException {
        status(new Line());
        try {
            return Optional.of(LineReaderBuilder.builder()
                    .terminal(terminal())
                    .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                    .build()
                    .readLine(Line.of(question).toString().replace("%", "%%") + " "));
        } catch (UserInterruptException e) {
            throw new InterruptedException();
        } catch (EndOfFileException e) {
            return Optional.empty();
        }
    }

    @Override
    public Optional<Page> page() {
        status(new Line());
        TerminalPage page = new TerminalPage(terminal(), this, lock::unlock);
        lock.lock();
        return Optional.of(page);
    }

    /** From now on, output does not start JLine, which would read keys that are meant for another program. */
    void avoidJLine() {
        avoidsJLine = true;
    }

    void onInterrupt(Runnable action) {
        onInterrupt = action;
    }

    /** From now on, output goes to the line editor, which prints it above the line that is being typed. */
    void printAbove(Consumer<String> editor) {
        abovePrompt = editor;
    }

    /** Makes the next output erase the "^C" that the terminal printed. In the REPL the terminal prints none. */
    void eraseEcho() {
        if (abovePrompt == null) {
            statusShown = true;
        }
    }

    boolean hasColour() {
        return colour;
    }

    String paint(Line line) {
        return colour ? line.toAnsi() : line.toString();
    }

    synchronized Terminal terminal() {
        Terminal open = terminal;
        if (open == null) {
            try {
                open = TerminalBuilder.builder()
                        .system(true)
                        .providers("jni,exec")
                        .dumb(true)
                        .encoding(unicode ? StandardCharsets.UTF_8 : StandardCharsets.US_ASCII)
                        .build();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            open.handle(Terminal.Signal.INT, signal -> onInterrupt.run());
            terminal = open;
        }
        return open;
    }

    private boolean isPlainText() {
        return avoidsJLine && system.needsJLineForOutput();
    }

    private void write(List<Line> lines, PrintStream stream, boolean painted) {
        StringBuilder text = new StringBuilder();
        lines.forEach(line -> text.append(painted ? line.toAnsi() : line).append('\n'));
        lock.lock();
        try {
            status(new Line());
            Consumer<String> editor = abovePrompt;
            if (editor == null) {
                send(text.toString(), stream);
            } else {
                editor.accept(text.toString());
            }
        } finally {
            lock.unlock();
        }
    }

    private void send(String text, PrintStream stream) {
        if (isPlainText()) {
            stream.print(text);
            stream.flush();
        } else if (system.needsJLineForOutput()) {
            terminal().writer().append(text).flush();
        } else {
            stream.writeBytes(text.getBytes(unicode ? StandardCharsets.UTF_8 : StandardCharsets.US_ASCII));
            stream.flush();
        }
    }

    private int measure() {
        int width = measuredWidth;
        if (width == 0) {
            try {
                Process stty = new ProcessBuilder("stty", "size")
                        .redirectInput(ProcessBuilder.Redirect.INHERIT)
                        .start();
                String size = new String(stty.getInputStream().readAllBytes(), StandardCharsets.US_ASCII).strip();
                width = Integer.parseInt(size.substring(size.indexOf(' ') + 1));
            } catch (IOException | NumberFormatException unknown) {
                // The default below is used.
            }
            width = width > 0 ? width : ScreenDetector.DEFAULT_WIDTH;
            measuredWidth = width;
        }
        return width;
    }

    private static boolean errorsShareTerminal() {
        try {
            return Files.isSameFile(Path.of("/dev/fd/1"), Path.of("/dev/fd/2"));
        } catch (IOException unknown) {
            return true;
        }
    }
}
