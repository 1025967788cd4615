package dev.telltale.internal.repl.shell;

import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.text.TextLayout;
import java.io.Console;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.Objects;

/** Works out what the standard streams are connected to. */
public final class ScreenDetector {
    static final int DEFAULT_WIDTH = 80;
    static final int MIN_WIDTH = 20;
    static final boolean WINDOWS = File.separatorChar == '\\';

    private ScreenDetector() {}

    public static Screen system() {
        boolean terminal = isTerminal();
        boolean unicode = System.getProperty("native.encoding", "").equalsIgnoreCase("UTF-8");
        String type = variable("TERM");
        if (terminal && !type.startsWith("dumb") && (WINDOWS || !type.isEmpty())) {
            return new TerminalScreen(unicode || WINDOWS, variable("NO_COLOR").isEmpty());
        }
        int width = variable("COLUMNS").matches("[1-9]\\d{0,3}")
                ? Math.max(MIN_WIDTH, Integer.parseInt(variable("COLUMNS")))
                : terminal ? DEFAULT_WIDTH : TextLayout.UNLIMITED;
        return new StreamScreen(
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                new TextLayout(width, unicode, false));
    }

    /** JLine, once started, gets Ctrl-C in place of the handler that was there. Either way the terminal echoes it. */
    public static void passInterrupts(Screen screen, Interrupts interrupts) {
        if (screen instanceof TerminalScreen terminal) {
            terminal.onInterrupt(interrupts::press);
            interrupts.onPress(terminal::eraseEcho);
        }
    }

    /** Whether both input and output are. From Java 22 to 24 there is a console even where they are not. */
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
