package dev.telltale.internal.client.profile;

import dev.telltale.internal.protocol.sample.StackSample;
import java.util.List;

/**
 * The sum of the samples that have the same stack and activity, in the same spans of the same workload.
 *
 * @param spans the names of the spans that the thread was in, the root first
 * @param inCall whether the innermost of them is a query or a remote call
 * @param firstNanos the time since 1970 of the first sample, as {@code lastNanos} is of the last
 */
public record ProfileEntry(
        Workload workload, List<String> spans, boolean inCall, StackSample sample, long firstNanos, long lastNanos) {

    ProfileEntry plus(ProfileEntry other) {
        return new ProfileEntry(
                workload,
                spans,
                inCall,
                sample.plus(other.sample),
                Math.min(firstNanos, other.firstNanos),
                Math.max(lastNanos, other.lastNanos));
    }
}
