package dev.telltale.internal.repl.shell;

import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.TextLayout;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Plain UTF-8 text, for pipes, files and IDE consoles. */
public record StreamScreen(OutputStream out, OutputStream err, TextLayout layout) implements Screen {
    @Override
    public void print(List<Line> lines) {
        try {
            write(lines, out);
        } catch (IOException e) {
            throw new Closed();
        }
    }

    @Override
    public void note(List<Line> lines) {
        try {
            write(lines, err);
        } catch (IOException nobodyReadsNotes) {
            // The results may still have a reader.
        }
    }

    private synchronized void write(List<Line> lines, OutputStream to) throws IOException {
        StringBuilder text = new StringBuilder();
        lines.forEach(line -> text.append(line).append(System.lineSeparator()));
        to.write(text.toString().getBytes(StandardCharsets.UTF_8));
        to.flush();
    }
}
