package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.analysis.SpanLabels;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.SelfTime;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The boxes into which one span's self time opens, on a time axis.
 *
 * @param top the levels from the span's first lane down to this block
 */
record SampleBlock(List<HeaviestFirst.Placed> boxes, int top) {
    /**
     * Null if the span has no samples. The block is as wide as the self time, and lies where the span's longest time
     * without a child is.
     *
     * @param childLevels the levels that the span's children take
     */
    static @Nullable SampleBlock of(SpanNode span, long originNanos, int childLevels, boolean open) {
        List<StackSample> samples = span.samples();
        if (samples.isEmpty()) {
            return null;
        }
        long self = span.selfNanos();
        List<FlamePath> parts = SelfTimeShare.parts(
                span.id(), Text.escape(SpanLabels.of(span, ShortNames.NONE)), self, SelfTime.of(List.of(span)), open);
        long left = Math.max(span.startNanos(), Math.min(longestGapStart(span), span.endNanos() - self)) - originNanos;
        return parts.isEmpty()
                ? null
                : new SampleBlock(
                        HeaviestFirst.walk(parts, (double) self, (double) left, (double) (left + self)),
                        childLevels == 0 ? 0 : childLevels + Lanes.GAP_LEVELS);
    }

    /** The levels from the span's first lane to the end of this block. */
    int bottom() {
        return top + boxes.stream().mapToInt(HeaviestFirst.Placed::level).max().orElse(0) + FlameLayout.BOX_LEVELS;
    }

    void addTo(FlameBuilder draft, Object[] subjects, int spanBox, int firstLane) {
        int first = draft.size();
        for (HeaviestFirst.Placed each : boxes) {
            int box = draft.add(
                    each.parent() == FlameLayout.NONE ? spanBox : first + each.parent(),
                    firstLane + top + each.level(),
                    each.left(),
                    each.right(),
                    each.path().look(),
                    each.path().tint());
            subjects[box] = each.path();
        }
    }

    private static long longestGapStart(SpanNode span) {
        long start = span.startNanos();
        long longest = 0;
        long coveredUntil = start;
        for (SpanNode child = span.firstChild(); child != null; child = child.nextSibling()) {
            if (child.startNanos() - coveredUntil > longest) {
                longest = child.startNanos() - coveredUntil;
                start = coveredUntil;
            }
            coveredUntil = Math.max(coveredUntil, child.endNanos());
        }
        return span.endNanos() - coveredUntil > longest ? coveredUntil : start;
    }
}
