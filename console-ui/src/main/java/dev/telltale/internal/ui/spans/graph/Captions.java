package dev.telltale.internal.ui.spans.graph;

import dev.telltale.internal.ui.spans.flame.BoxStyle;
import dev.telltale.internal.ui.spans.flame.FlameItem;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import java.util.HashMap;
import java.util.Map;
import javafx.scene.text.Font;
import javafx.scene.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * Fits a box's text to its width. It uses cached character widths, because a text layout for each box would be too
 * slow.
 */
final class Captions {
    private static final int MAX_CACHED = 4_096;
    private static final int MAX_HINT_CHARS = 120;
    private static final double MIN_HINT_PIXELS = 60;
    private static final String ELLIPSIS = "\u2026";
    private static final String GAP = "  ";

    private final Text ruler = new Text();
    private final Map<Integer, Words> words = new HashMap<>();
    private float[] widths = new float[Character.MAX_VALUE + 1];

    private static final class Words {
        final FlameItem item;
        final String name;
        final String shortName;
        final String figure;
        final boolean hasSubject;

        @Nullable
        String hint;

        Words(FlameItem item) {
            this.item = item;
            name = item.name();
            shortName = item.shortName();
            figure = item.figure();
            hasSubject = item.hasSubject();
        }
    }

    Font font() {
        return ruler.getFont();
    }

    void use(Font font) {
        if (!font.equals(ruler.getFont())) {
            ruler.setFont(font);
            widths = new float[widths.length];
        }
    }

    void forget() {
        words.clear();
    }

    /** A name that does not fit loses its first segments, which are usually the same as its neighbours'. */
    String fit(FlameLayout flame, int box, double pixels) {
        if (words.size() > MAX_CACHED) {
            words.clear();
        }
        Words all = words.computeIfAbsent(box, key -> new Words(flame.item(box)));
        String both = all.name + GAP + all.figure;
        double spare = pixels - width(both);
        if (spare >= MIN_HINT_PIXELS) {
            if (all.hint == null) {
                all.hint = all.item.hint();
            }
            double room = spare - 2 * width(GAP);
            boolean sampled = flame.look(box) == BoxStyle.SAMPLED || flame.look(box) == BoxStyle.FRAME;
            return all.hint.isEmpty()
                    ? both
                    : both + GAP + GAP + (sampled ? wholeParts(all.hint, room) : cut(all.hint, room));
        } else if (spare >= 0) {
            return both;
        }
        String figure = GAP + all.figure;
        if (all.hasSubject) {
            double room = pixels - width(figure);
            return room >= MIN_HINT_PIXELS ? cut(all.name, room) + figure : cut(all.name, pixels);
        }
        String name = shorten(all.shortName, pixels - width(figure));
        return width(name) + width(figure) <= pixels ? name + figure : cut(shorten(all.shortName, pixels), pixels);
    }

    /** Leaves out the parts that do not fit, from the end. Half a count or half a line number would mislead. */
    private String wholeParts(String hint, double pixels) {
        String kept = hint;
        while (!kept.isEmpty() && width(kept) > pixels) {
            kept = kept.substring(0, Math.max(0, kept.lastIndexOf(GAP)));
        }
        return kept;
    }

    private String shorten(String name, double pixels) {
        // Text before a space, such as the count of a repeat, is not part of the name.
        String lead = name.substring(0, name.lastIndexOf(' ') + 1);
        String rest = name.substring(lead.length());
        while (width(lead) + width(rest) > pixels && rest.indexOf('.') >= 0) {
            rest = rest.substring(rest.indexOf('.') + 1);
        }
        return lead + rest;
    }

    private String cut(String text, double pixels) {
        if (text.length() <= MAX_HINT_CHARS && width(text) <= pixels) {
            return text;
        }
        double left = pixels - width(ELLIPSIS);
        int end = 0;
        while (end < Math.min(text.length(), MAX_HINT_CHARS) && (left -= width(text.charAt(end))) >= 0) {
            end++;
        }
        end -= end > 0 && Character.isHighSurrogate(text.charAt(end - 1)) ? 1 : 0;
        return end < 3 ? "" : text.substring(0, end) + ELLIPSIS;
    }

    double width(String text) {
        double sum = 0;
        for (int i = 0; i < text.length(); i++) {
            sum += width(text.charAt(i));
        }
        return sum;
    }

    private double width(char c) {
        if (widths[c] == 0) {
            ruler.setText(Character.isSurrogate(c) ? "n" : String.valueOf(c));
            widths[c] = (float) Math.max(0.01, ruler.getLayoutBounds().getWidth());
        }
        return widths[c];
    }
}
