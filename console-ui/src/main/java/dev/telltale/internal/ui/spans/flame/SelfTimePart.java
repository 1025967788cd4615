package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.profile.FrameTree;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of a span's self time that samples found in one state at one line. */
record SelfTimePart(SelfTimeShare self, SiteTime site, boolean open) implements FlamePath, SampledItem {
    static final String ESTIMATE = "Estimated from stack samples. It shows how much of the time, and not when.";

    @Override
    public long ownerKey() {
        return self.key();
    }

    @Override
    public long key() {
        CodeLocation at = site.at();
        // The line that stands for running code changes as samples arrive.
        boolean byLine = at != null && site.activity() != Activity.RUNNING && site.activity() != Activity.LOCK;
        return FlamePath.key(self.key(), site.describe() + (byLine ? at : ""));
    }

    @Override
    public String name() {
        return Text.escape(site.describe());
    }

    @Override
    public String shortName() {
        return site.activity().phrase();
    }

    @Override
    public String figure() {
        return SampleLabels.samples(site.count());
    }

    @Override
    public String hint() {
        return (SampleLabels.line(site.at()) + "  " + SampleLabels.estimate(site.nanos(), self.sampledNanos())
                        + " of the self time of " + self.name())
                .strip();
    }

    @Override
    public ItemDetails facts() {
        List<ItemDetails.Field> fields = new ArrayList<>();
        CodeLocation at = site.at();
        if (at != null) {
            fields.add(new ItemDetails.Field("line", Text.escape(at.toString()), true));
        }
        CodeLocation under = site.under();
        if (under != null) {
            fields.add(new ItemDetails.Field("calls", Text.escape(under.qualifiedMethod()), true));
        }
        String holder = SampleLabels.holder(site);
        if (!holder.isEmpty()) {
            fields.add(new ItemDetails.Field("the holder was", holder, true));
        }
        return new ItemDetails(name(), self.summary(site.nanos(), site.count()), ESTIMATE, fields, List.of(), at);
    }

    @Override
    public @Nullable Object field(String name) {
        return null;
    }

    @Override
    public double weight() {
        return self.scale(site.nanos());
    }

    @Override
    public BoxStyle look() {
        return BoxStyle.SAMPLED;
    }

    @Override
    public int tint() {
        return site.activity().ordinal();
    }

    @Override
    public List<FlamePath> children() {
        if (!open || site.at() == null) {
            return List.of();
        }
        return SelfTimeFrame.below(self, new FrameItem(FrameTree.of(site.samples(), false), site.nanos(), key()));
    }
}
