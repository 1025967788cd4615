package dev.telltale.internal.client.export;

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
    public void finish(ExportTotals totals) throws IOException {
        List<FlameBar> bars = FlameBar.inOrder(totals);
        List<String> stack = new ArrayList<>();
        for (int i = 0; i < bars.size(); i++) {
            FlameBar bar = bars.get(i);
            if (bar.depth() == 0 || bar.depth() > MAX_DEPTH) {
                continue;
            }
            stack.subList(bar.depth() - 1, stack.size()).clear();
            stack.add(frameName(bar.name()));
            if (bar.depth() == MAX_DEPTH) {
                line(stack, bar.totalNanos());
            } else if (bar.sampled()) {
                line(stack, bar.selfNanos());
            } else {
                // The call sites are one more frame, which holds the span's self time and none of its child spans.
                if (!bar.at().isEmpty()) {
                    stack.set(bar.depth() - 1, frameName(bar.name()) + ";" + frameName("[from] " + bar.at()));
                }
                long unsampled = bar.selfNanos();
                while (i + 1 < bars.size()
                        && bars.get(i + 1).sampled()
                        && bars.get(i + 1).depth() > bar.depth()) {
                    FlameBar frame = bars.get(++i);
                    stack.subList(frame.depth() - 1, stack.size()).clear();
                    stack.add(frameName(frame.name()));
                    line(stack, frame.selfNanos());
                    unsampled -= frame.selfNanos();
                }
                line(stack.subList(0, bar.depth()), unsampled);
                stack.set(bar.depth() - 1, frameName(bar.name()));
            }
        }
    }

    private void line(List<String> stack, long nanos) throws IOException {
        if (nanos > 0) {
            out.write(String.join(";", stack) + " " + nanos + "\n");
        }
    }

    private static String frameName(String name) {
        return Text.escape(name).replace(';', ':').replace(' ', '_');
    }
}
