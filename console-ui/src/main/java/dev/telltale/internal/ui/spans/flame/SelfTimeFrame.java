package dev.telltale.internal.ui.spans.flame;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A frame that was sampled in a span's self time. Its figures are shares of that time. */
record SelfTimeFrame(SelfTimeShare self, FrameItem frame) implements FlamePath, SampledItem {
    static List<FlamePath> below(SelfTimeShare self, FrameItem parent) {
        return parent.callees().stream()
                .<FlamePath>map(callee -> new SelfTimeFrame(self, callee))
                .toList();
    }

    @Override
    public long ownerKey() {
        return self.key();
    }

    @Override
    public long key() {
        return frame.key();
    }

    @Override
    public String name() {
        return frame.name();
    }

    @Override
    public String figure() {
        return SampleLabels.estimate(frame.node().totalNanos(), self.sampledNanos());
    }

    @Override
    public String hint() {
        return frame.hint();
    }

    @Override
    public ItemDetails facts() {
        String summary = self.summary(frame.node().totalNanos(), frame.node().samples());
        return new ItemDetails(
                name(),
                summary,
                SelfTimePart.ESTIMATE,
                frame.facts().fields(),
                List.of(),
                frame.node().at());
    }

    @Override
    public @Nullable Object field(String name) {
        return null;
    }

    @Override
    public double weight() {
        return self.scale(frame.node().totalNanos());
    }

    @Override
    public BoxStyle look() {
        return BoxStyle.SAMPLED;
    }

    @Override
    public int tint() {
        return frame.tint();
    }

    @Override
    public List<FlamePath> children() {
        return below(self, frame);
    }
}
