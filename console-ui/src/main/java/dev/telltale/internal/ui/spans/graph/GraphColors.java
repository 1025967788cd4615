package dev.telltale.internal.ui.spans.graph;

import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.view.Palette;
import dev.telltale.internal.ui.view.Palette.Swatch;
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
        };
    }

    /** The result is opaque, because blending pixels is slow in software rendering. */
    Color blend(Swatch ink, double strength) {
        return background.get().interpolate(ink.get(), strength);
    }
}
