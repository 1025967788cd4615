package dev.telltale.internal.client.span;

import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The samples and the call site of one span. Most spans have neither, and then have no such object. */
final class SpanStacks {
    private static final int MAX_WHOLE_STACKS = 500;
    private static final int MAX_STACKS = 1_000;

    CallStack callSite = CallStack.EMPTY;

    private final Map<SampleKey, StackSample> samples = new LinkedHashMap<>(4);

    /** Returns the memory that this added, in the units of {@link MemoryBudget}. */
    int add(StackSample sample) {
        StackSample kept = sample;
        if (samples.size() >= MAX_WHOLE_STACKS && !samples.containsKey(SampleKey.of(kept))) {
            kept = SampleKey.reduce(kept);
        }
        if (samples.size() >= MAX_STACKS && !samples.containsKey(SampleKey.of(kept))) {
            kept = kept.reducedTo(CallStack.EMPTY);
        }
        int before = samples.size();
        samples.merge(SampleKey.of(kept), kept, StackSample::plus);
        return samples.size() == before ? 0 : units(kept.stack());
    }

    /** Stacks share most of their frames, so only a part of the depth counts. */
    static int units(CallStack stack) {
        return 4 + stack.depth() / 16;
    }

    List<StackSample> samples() {
        return List.copyOf(samples.values());
    }

    SpanStacks copy() {
        SpanStacks copy = new SpanStacks();
        copy.callSite = callSite;
        copy.samples.putAll(samples);
        return copy;
    }
}
