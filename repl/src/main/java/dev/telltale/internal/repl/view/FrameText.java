package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.source.SourceLookup;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Frames and source lines in a terminal. */
public final class FrameText {
    private FrameText() {}

    /** The longest form that fits. Each ends in {@code (Cart.java:42)}, which IDEs turn into a link. */
    public static Line fitted(CodeLocation frame, Style style, int columns, TextLayout layout) {
        return Stream.of(frame.toString(), frame.shortText())
                .map(text -> Line.of(text, style))
                .filter(line -> line.width() <= columns)
                .findFirst()
                .orElseGet(() -> Line.of(SampleText.compact(frame), style).fitMiddle(columns, layout));
    }

    /** A frame on a line of its own, under text that begins at a column. It is indented less if it needs the room. */
    public static Line below(CodeLocation frame, int column, TextLayout layout) {
        Line text = Line.of(frame.shortText(), Style.STRONG).fitMiddle(layout.width() - 2, layout);
        return new Line().padTo(Math.min(column, layout.width() - text.width())).add(text);
    }

    /** Numbered lines, and a warning if the file has changed. Among several lines, the frame's own is marked. */
    public static List<Line> source(SourceLookup.Found source, int indent, TextLayout layout) {
        List<Line> lines = new ArrayList<>();
        int digits =
                String.valueOf(source.firstLine() + source.lines().size() - 1).length();
        for (int i = 0; i < source.lines().size(); i++) {
            int number = source.firstLine() + i;
            boolean marked = number == source.line() && source.lines().size() > 1;
            lines.add(new Line()
                    .padTo(indent - 2)
                    .add(marked ? "> " : "  ", Style.WARNING)
                    .add(Line.of(String.valueOf(number), Style.DIM).rightAligned(digits))
                    .add(layout.pick(" │ ", " | "), Style.DIM)
                    .add(source.lines().get(i), marked ? Style.STRONG : Style.PLAIN)
                    .fit(layout.width(), layout));
        }
        if (source.changed()) {
            lines.addAll(new Line()
                    .padTo(indent)
                    .add(SourceLookup.Found.CHANGED, Style.WARNING)
                    .wrap(layout.width(), indent));
        }
        return lines;
    }
}
