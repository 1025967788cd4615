package dev.telltale.internal.ui.spans.graph;

import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.flame.FrameItem;
import dev.telltale.internal.ui.view.Palette;
import dev.telltale.internal.ui.view.Palette.Swatch;
import dev.telltale.internal.ui.widget.StateColors;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.paint.Color;

/** The colours of a graph, from graph.css. Fills are mixed with the background, so one set of hues suits both themes. */
final class GraphColors {
    private static final int HUES = 10;
    /** Three strengths of each hue make it rare for neighbours to share a colour. */
    private static final double[] FILLS = {0.3, 0.42, 0.54};

    final Palette palette;
    final Swatch background;
    final Swatch text;
    final Swatch muted;
    final Swatch grid;
    final Swatch accent;
    final Swatch danger;
    final Swatch warning;
    final Swatch onEmphasis;
    final Swatch match;

    private final Swatch repeat;

    private final Swatch[] hues = new Swatch[HUES];
    private final List<Swatch> states;

    GraphColors(Runnable changed) {
        palette = new Palette(changed);
        background = palette.add("-color-bg-default");
        text = palette.add("-color-fg-default");
        muted = palette.add("-color-fg-muted");
        grid = palette.add("-color-border-muted");
        accent = palette.add("-color-accent-fg");
        danger = palette.add("-color-danger-emphasis");
        warning = palette.add("-color-warning-fg");
        onEmphasis = palette.add("-color-fg-emphasis");
        repeat = palette.add("-spans-repeat");
        match = palette.add("-spans-match");
        states = Stream.of(Activity.values())
                .map(state -> palette.add(StateColors.css(state)))
                .toList();
        for (int i = 0; i < HUES; i++) {
            hues[i] = palette.add("-spans-hue-" + i);
        }
    }

    Color fill(FlameLayout flame, int box) {
        int tint = flame.tint(box);
        return switch (flame.look(box)) {
            case PLAIN, PARTLY_FAILED -> blend(hues[tint % HUES], FILLS[tint / HUES % FILLS.length]);
            case RUNNING -> blend(accent, 0.14);
            case LOST, GONE -> blend(muted, 0.08);
            case FAILED -> danger.get();
            case REPEAT -> blend(repeat, 0.4);
            case SLOWER -> blend(danger, 0.18 + tint * 0.0042);
            case FASTER -> blend(accent, 0.18 + tint * 0.0036);
            case UNCHANGED -> blend(muted, 0.2);
            case SAMPLED -> blend(state(tint), 0.06);
            case FRAME -> blend(state(tint), tint == FrameItem.LIBRARY_TINT ? 0.2 : 0.42);
        };
    }

    /** The colour of a sample's tint. */
    Swatch state(int tint) {
        return tint == FrameItem.LIBRARY_TINT ? muted : states.get(tint);
    }

    /** The result is opaque, because blending pixels is slow in software rendering. */
    Color blend(Swatch ink, double strength) {
        return background.get().interpolate(ink.get(), strength);
    }
}
