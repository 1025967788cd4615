package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.List;

/**
 * A span's measured self time, to be divided as its samples are.
 *
 * @param key that of the span, or of the merged path
 * @param sampledNanos the weight of all its samples, which is only good for working out shares
 */
record SelfTime(long key, String name, long nanos, long sampledNanos, long sampleCount) {
    /**
     * One path for each state and line, the heaviest first.
     *
     * @param open whether the paths have their frames below them
     */
    static List<FlamePath> parts(long key, String name, long nanos, List<StackSample> samples, boolean open) {
        long sampledNanos = samples.stream().mapToLong(StackSample::weightNanos).sum();
        if (nanos <= 0 || sampledNanos <= 0) {
            return List.of();
        }
        long count = samples.stream().mapToLong(StackSample::count).sum();
        SelfTime self = new SelfTime(key, name, nanos, sampledNanos, count);
        return SiteTime.group(samples).stream()
                .<FlamePath>map(site -> new SelfTimePart(self, site, open))
                .toList();
    }

    /** The part of the measured time that samples of this weight stand for. */
    double scale(long weightNanos) {
        return (double) weightNanos / (double) sampledNanos * (double) nanos;
    }

    String summary(long weightNanos, long count) {
        return SampleText.estimate(weightNanos, sampledNanos) + " of the " + DisplayFormats.duration(nanos)
                + " self time of " + name + ItemDetails.SEPARATOR
                + (count == 0
                        ? SampleText.samples(0)
                        : DisplayFormats.count(count) + " of " + SampleText.samples(sampleCount));
    }
}
