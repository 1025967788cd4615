package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.span.SampleKey;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adds up samples that have the same stack. When it fills up, new stacks lose detail but keep their time. Not thread-safe. */
final class SampleSum {
    private final Map<SampleKey, StackSample> samples = new HashMap<>(2);
    private final int maxWholeStacks;

    SampleSum(int maxWholeStacks) {
        this.maxWholeStacks = maxWholeStacks;
    }

    void add(StackSample sample) {
        StackSample kept = sample;
        if (samples.size() >= maxWholeStacks && !samples.containsKey(SampleKey.of(kept))) {
            kept = SampleKey.reduce(kept);
        }
        if (samples.size() >= 2 * maxWholeStacks && !samples.containsKey(SampleKey.of(kept))) {
            kept = kept.reducedTo(CallStack.EMPTY);
        }
        samples.merge(SampleKey.of(kept), kept, StackSample::plus);
    }

    List<StackSample> samples() {
        return List.copyOf(samples.values());
    }
}
