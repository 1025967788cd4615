package dev.telltale.internal.repl.shell;

import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.TextLayout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.jline.utils.Display;
import org.jline.utils.InfoCmp.Capability;
import org.jline.utils.NonBlockingReader;

/** The terminal's alternate screen, with keys read as they are pressed. */
final class TerminalPage implements Screen.Page {
    private static final int ESCAPE = 27;
    private static final long SEQUENCE_MILLIS = 50;

    private final Terminal terminal;
    private final TerminalScreen screen;
    private final Runnable onClose;
    private final Attributes before;
    private final Display display;
    private final Thread restoreAtExit = new Thread(this::restore, "telltale-page");
    private Size drawn = new Size();

    TerminalPage(Terminal terminal, TerminalScreen screen, Runnable onClose) {
        this.terminal = terminal;
        this.screen = screen;
        this.onClose = onClose;
        before = terminal.enterRawMode();
        Runtime.getRuntime().addShutdownHook(restoreAtExit);
        terminal.puts(Capability.enter_ca_mode);
        terminal.puts(Capability.cursor_invisible);
        display = new Display(terminal, true);
    }

    @Override
    public int rows() {
        int rows = terminal.getHeight();
        return rows > 0 ? rows : 24;
    }

    @Override
    public void draw(List<Line> lines) {
        TextLayout layout = screen.layout();
        Size size = new Size(layout.width(), rows());
        if (!size.equals(drawn)) {
            drawn = size;
            display.resize(size.getRows(), size.getColumns());
            display.clear();
        }
        List<AttributedString> painted = new ArrayList<>();
        for (Line line : lines.subList(0, Math.min(lines.size(), size.getRows()))) {
            painted.add(AttributedString.fromAnsi(
                    screen.paint(line.encodable(layout).fit(layout.width(), layout))));
        }
        display.update(painted, 0);
    }

    @Override
    public int key() {
        NonBlockingReader reader = terminal.reader();
        try {
            int key = reader.read(1);
            if (key == NonBlockingReader.EOF) {
                return 'q';
            } else if (key != ESCAPE) {
                return key < 0 ? NO_KEY : key;
            }
            key = reader.read(SEQUENCE_MILLIS);
            if (key < 0) {
                return 'q';
            }
            do {
                key = reader.read(SEQUENCE_MILLIS);
            } while (key >= ' ' && key < '@');
            return key == 'A' ? 'k' : key == 'B' ? 'j' : NO_KEY;
        } catch (IOException interruptedOrClosed) {
            return 'q';
        }
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(restoreAtExit);
            restore();
        } catch (IllegalStateException exiting) {
            // The JVM is shutting down, and the hook restores the terminal.
        } finally {
            onClose.run();
        }
    }

    private void restore() {
        terminal.puts(Capability.cursor_normal);
        terminal.puts(Capability.exit_ca_mode);
        terminal.flush();
        terminal.setAttributes(before);
    }
}
