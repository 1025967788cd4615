package dev.telltale.internal.repl.text;

import dev.telltale.internal.protocol.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.utils.WCWidth;

/** One line of styled text. Control characters are escaped on the way in, so any text may be added. */
public final class Line {
    /** The part of a frame that IDEs turn into a link, such as {@code (Cart.java:42)}. It is never cut or broken. */
    private static final Pattern LINK = Pattern.compile("\\([^\\s():]++:\\d++\\)");

    private final List<Run> runs = new ArrayList<>();
    private int width;

    /** A piece in one style. */
    public record Run(String text, Style style) {}

    public static Line of(String text) {
        return new Line().add(text);
    }

    public static Line of(String text, Style style) {
        return new Line().add(text, style);
    }

    /**
     * Text written by Telltale, in which `backticks` mark what to type. Without styles, that part is put in quotes,
     * unless it is an option.
     */
    public static Line marked(String text, Style style, TextLayout layout) {
        Line line = new Line();
        String[] pieces = text.split("`", -1);
        for (int i = 0; i < pieces.length; i++) {
            boolean bare = i % 2 == 0 || layout.styled() || pieces[i].matches("--[\\w-]+");
            line.add(bare ? pieces[i] : '"' + pieces[i] + '"', i % 2 == 0 ? style : Style.COMMAND);
        }
        return line;
    }

    public Line add(String text) {
        return add(text, Style.PLAIN);
    }

    public Line add(String text, Style style) {
        if (!text.isEmpty()) {
            String safe = Text.escape(text);
            runs.add(new Run(safe, style));
            for (int i = 0; i < safe.length(); i = safe.offsetByCodePoints(i, 1)) {
                width += columns(safe.codePointAt(i));
            }
        }
        return this;
    }

    public Line add(Line other) {
        runs.addAll(other.runs);
        width += other.width;
        return this;
    }

    /** Adds spaces up to a column. */
    public Line padTo(int column) {
        return add(" ".repeat(Math.max(0, column - width)));
    }

    /** A copy with spaces in front. */
    public Line rightAligned(int columns) {
        return new Line().padTo(columns - width).add(this);
    }

    /** In terminal columns, of which a wide character takes two. */
    public int width() {
        return width;
    }

    public List<Run> runs() {
        return Collections.unmodifiableList(runs);
    }

    /** A copy that fits, with an ellipsis where its end was cut. */
    public Line fit(int columns, TextLayout layout) {
        if (width <= columns) {
            return new Line().add(this);
        }
        String mark = layout.pick("…", "~");
        return columns < 1 ? new Line() : slice(0, beforeLink(columns - 1)).add(mark, Style.DIM);
    }

    /** As {@link #fit}, but the middle is cut, since names differ most at their ends. */
    public Line fitMiddle(int columns, TextLayout layout) {
        if (width <= columns || columns < 8) {
            return fit(columns, layout);
        }
        int tail = beforeLink(width - (columns - 1 - (columns - 1) / 3));
        if (width - tail >= columns) {
            return fit(columns, layout);
        }
        return slice(0, beforeLink(columns - 1 - (width - tail)))
                .add(layout.pick("…", "~"), Style.DIM)
                .add(slice(tail, width));
    }

    /** The characters that lie wholly between two columns. */
    public Line slice(int from, int to) {
        Line part = new Line();
        int column = 0;
        for (Run run : runs) {
            StringBuilder kept = new StringBuilder();
            for (int i = 0; i < run.text.length() && column <= to; i = run.text.offsetByCodePoints(i, 1)) {
                int codePoint = run.text.codePointAt(i);
                int next = column + columns(codePoint);
                if (column >= from && next <= to) {
                    kept.appendCodePoint(codePoint);
                }
                column = next;
            }
            part.add(kept.toString(), run.style);
        }
        return part;
    }

    /** Breaks at spaces where it can. Lines after the first are indented. */
    public List<Line> wrap(int columns, int indent) {
        if (width <= columns) {
            return List.of(this);
        }
        List<Line> lines = new ArrayList<>();
        int hanging = Math.min(indent, columns / 2);
        String text = toString();
        int start = 0;
        int lastSpace = -1;
        int column = 0;
        for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
            int codePoint = text.codePointAt(i);
            lastSpace = codePoint == ' ' ? column : lastSpace;
            int next = column + columns(codePoint);
            while (next - start + (lines.isEmpty() ? 0 : hanging) > columns && column > start) {
                int margin = lines.isEmpty() ? 0 : hanging;
                boolean atSpace = lastSpace > start;
                int end = atSpace ? lastSpace : beforeLink(start + columns - margin);
                Line part = slice(start, end > start ? end : start + columns - margin);
                lines.add(new Line().padTo(margin).add(part));
                start = atSpace ? lastSpace + 1 : start + Math.max(1, part.width);
            }
            column = next;
        }
        if (lines.isEmpty() || start < width) {
            lines.add(new Line().padTo(lines.isEmpty() ? 0 : hanging).add(slice(start, width)));
        }
        return lines;
    }

    /**
     * On a screen that shows only ASCII, a copy with all other characters escaped. The escapes are also valid in JSON.
     */
    public Line encodable(TextLayout layout) {
        if (layout.unicode()) {
            return this;
        }
        Line copy = new Line();
        for (Run run : runs) {
            StringBuilder text = new StringBuilder();
            run.text.chars().forEach(c -> {
                if (c < 0x80) {
                    text.append((char) c);
                } else {
                    text.append("\\u").append(HexFormat.of().toHexDigits((char) c));
                }
            });
            copy.add(text.toString(), run.style);
        }
        return copy;
    }

    /** With the escape sequences that colour it. */
    public String toAnsi() {
        StringBuilder text = new StringBuilder();
        runs.forEach(run -> text.append(run.style.paint(run.text)));
        return text.toString().stripTrailing();
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        runs.forEach(run -> text.append(run.text));
        return text.toString().stripTrailing();
    }

    /** The column itself, or the start of the link that it lies inside. */
    private int beforeLink(int column) {
        String text = toString();
        // A column is at most a few characters, so the rest of a long line need not be searched.
        Matcher link = LINK.matcher(text).region(0, (int) Math.min(text.length(), 4L * column + 300));
        int index = 0;
        int from = 0;
        while (link.find()) {
            from += text.substring(index, link.start())
                    .codePoints()
                    .map(Line::columns)
                    .sum();
            index = link.start();
            if (from < column
                    && column
                            < from
                                    + link.group()
                                            .codePoints()
                                            .map(Line::columns)
                                            .sum()) {
                return from;
            }
        }
        return column;
    }

    private static int columns(int codePoint) {
        return codePoint < 0x300 ? 1 : Math.max(0, WCWidth.wcwidth(codePoint));
    }
}
