package dev.telltale.internal.client.span;

import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Equal for samples that can be added up without losing what a user would want to see. */
public record SampleKey(
        Activity activity, CallStack stack, @Nullable Activity holderActivity, CallStack holderStack) {
    private static final int MAX_REDUCED_FRAMES = 4;

    public static SampleKey of(StackSample sample) {
        StackSample.Blocker blocker = sample.blocker();
        return blocker == null
                ? new SampleKey(sample.activity(), sample.stack(), null, CallStack.EMPTY)
                : new SampleKey(sample.activity(), sample.stack(), blocker.holderActivity(), blocker.holderStack());
    }

    /** For a table that is filling up: the same time, with only the application's innermost frames. */
    public static StackSample reduce(StackSample sample) {
        CallStack site = sample.stack().toSite();
        List<CodeLocation> frames =
                site.isEmpty() || site.top().isApplication() ? site.applicationFrames() : List.of(site.top());
        return sample.reducedTo(CallStack.of(frames.subList(0, Math.min(frames.size(), MAX_REDUCED_FRAMES))));
    }
}
