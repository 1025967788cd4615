package dev.telltale.internal.client.export;

import dev.telltale.internal.client.recording.CallPath;
import dev.telltale.internal.client.span.MergedTree.Node;
import dev.telltale.internal.protocol.Text;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** A line for each path: its names joined by semicolons, a space, and its self time in nanoseconds. */
record FoldedWriter(Writer out) implements FormatWriter {
    /** Each line repeats its whole path, so the file grows with the square of the depth. */
    static final int MAX_DEPTH = 1_000;

    @Override
    public void finish(Node paths) throws IOException {
        List<String> stack = new ArrayList<>();
        for (CallPath path : CallPath.inOrder(paths)) {
            if (path.depth() > 0 && path.depth() <= MAX_DEPTH) {
                stack.subList(path.depth() - 1, stack.size()).clear();
                stack.add(Text.escape(path.node().name()).replace(';', ':').replace(' ', '_'));
                long nanos = path.depth() == MAX_DEPTH
                        ? path.node().totalNanos()
                        : path.node().selfNanos();
                if (nanos > 0) {
                    out.write(String.join(";", stack) + " " + nanos + "\n");
                }
            }
        }
    }
}
