package dev.telltale.internal.repl.text;

/** Small pictures made of characters. */
public final class Bars {
    private Bars() {}

    /** The last values, one a column, scaled to the largest. Zero is blank. */
    public static String spark(long[] values, int columns, TextLayout layout) {
        String levels = layout.pick("▁▂▃▄▅▆▇", "_.-=+*#");
        int from = Math.max(0, values.length - columns);
        long most = 1;
        for (int i = from; i < values.length; i++) {
            most = Math.max(most, values[i]);
        }
        StringBuilder text = new StringBuilder(" ".repeat(columns - (values.length - from)));
        for (int i = from; i < values.length; i++) {
            int level = (int) Math.round((double) values[i] / most * (levels.length() - 1));
            text.append(values[i] <= 0 ? ' ' : levels.charAt(level));
        }
        return text.toString();
    }

    /** A bar between two fractions of a track. It is never too short to see. */
    public static Line range(double from, double to, int columns, Style style, TextLayout layout) {
        int first = (int) Math.max(0, Math.min(columns - 1, Math.round(from * columns)));
        int length = (int) Math.min(columns - first, Math.round(to * columns) - first);
        boolean sliver = (to - from) * columns < 0.5;
        String bar = sliver ? layout.pick("╸", "|") : layout.pick("━", "=").repeat(Math.max(1, length));
        return new Line().padTo(first).add(bar, style).padTo(columns);
    }
}
