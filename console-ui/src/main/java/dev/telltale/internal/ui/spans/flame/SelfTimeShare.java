package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.profile.SelfTime;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.List;

/**
 * A span's measured self time, to be divided as its samples are.
 *
 * @param key that of the span, or of the merged path
 * @param sampledNanos the weight of samples that would stand for all of it, which is only good for working out shares
 */
record SelfTimeShare(long key, String name, long nanos, long sampledNanos, long sampleCount) {
    /**
     * One path for each state and line, the heaviest first.
     *
     * @param open whether the paths have their frames below them
     */
    static List<FlamePath> parts(long key, String name, long nanos, SelfTime divided, boolean open) {
        return divided.parts().stream()
                .filter(part -> nanos > 0 && part.share() > 0)
                .<FlamePath>map(part -> new SelfTimePart(
                        new SelfTimeShare(
                                key,
                                name,
                                nanos,
                                Math.round((double) part.time().nanos() / part.share()),
                                divided.samples()),
                        part.time(),
                        open))
                .toList();
    }

    /** The part of the measured time that samples of this weight stand for. */
    double scale(long weightNanos) {
        return (double) weightNanos / (double) sampledNanos * (double) nanos;
    }

    String summary(long weightNanos, long count) {
        return SampleLabels.estimate(weightNanos, sampledNanos) + " of the " + DisplayFormats.duration(nanos)
                + " self time of " + name + ItemDetails.SEPARATOR
                + (count == 0
                        ? SampleLabels.samples(0)
                        : DisplayFormats.count(count) + " of " + SampleLabels.samples(sampleCount));
    }
}
