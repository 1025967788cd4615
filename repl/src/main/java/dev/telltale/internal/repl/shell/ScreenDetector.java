package dev.telltale.internal.repl.shell;

import dev.telltale.internal.client.discovery.OperatingSystem;
import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.text.TextLayout;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.Objects;
import org.jline.utils.Signals;

/** Works out what the standard streams are connected to. */
public final class ScreenDetector {
    static final int DEFAULT_WIDTH = 80;
    static final int MIN_WIDTH = 20;

    private ScreenDetector() {}

    public static Screen system() {
        boolean terminal = isTerminal();
        boolean unicode = System.getProperty("native.encoding", "").equalsIgnoreCase("UTF-8");
        String type = variable("TERM");
        OperatingSystem system = OperatingSystem.current();
        boolean viaJLine = system.needsJLineForOutput();
        if (terminal && !type.startsWith("dumb") && (viaJLine || !type.isEmpty())) {
            return new TerminalScreen(
                    system, unicode || viaJLine, variable("NO_COLOR").isEmpty());
        }
        int width = variable("COLUMNS").matches("[1-9]\\d{0,3}")
                ? Math.max(MIN_WIDTH, Integer.parseInt(variable("COLUMNS")))
                : terminal ? DEFAULT_WIDTH : TextLayout.UNLIMITED;
        return new StreamScreen(
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                new TextLayout(width, unicode, false));
    }

    /** Once JLine has started, it receives Ctrl-C instead of our handler, so it has to pass it on. */
    public static void passInterrupts(Screen screen, Interrupts interrupts) {
        if (screen instanceof TerminalScreen terminal) {
            terminal.onInterrupt(interrupts::press);
            interrupts.onPress(terminal::eraseEcho);
        }
    }

    /**
     * From now on, every key belongs to a program that shares this terminal. That includes Ctrl-C, which the terminal
     * sends to the program directly, and which the program may handle without exiting.
     */
    public static void leaveKeyboardToProgram(Screen screen) {
        if (screen instanceof TerminalScreen terminal) {
            terminal.avoidJLine();
            // A handler that does nothing, because a signal that is set to "ignore" would be ignored by the program
            // too.
            Signals.register("INT", () -> {});
        }
    }

    /** Whether both input and output are a terminal. From Java 22 to 24 there is a console even if they are not. */
    @SuppressWarnings("SystemConsoleNull")
    static boolean isTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && (Runtime.version().feature() < 22
                            || (Boolean) Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    static String variable(String name) {
        return Objects.requireNonNullElse(System.getenv(name), "");
    }
}
