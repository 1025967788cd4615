package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.sample.CallStack;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the spans of one workload measured. For a group of threads, only {@code calls} has anything.
 *
 * @param count how many root spans have ended
 * @param totalNanos the sum of their durations
 * @param examined how many of them were searched for calls. At high rates that is a random part
 * @param examinedNanos the sum of the durations of those
 * @param callNanos the part of {@code examinedNanos} that calls cover. Calls that overlap count once
 * @param sequential the remote calls that were made one after another
 * @param example a recent trace, if it is still in memory
 */
public record WorkloadStats(
        Workload workload,
        long count,
        long totalNanos,
        long medianNanos,
        long maxNanos,
        long examined,
        long examinedNanos,
        long callNanos,
        List<CallStats> calls,
        Sequential sequential,
        @Nullable Trace example) {

    /**
     * @param traces how many of the examined traces read from two or more addresses, each after the other
     * @param savedNanos how much shorter those would have been with the calls made together
     * @param calls the calls of the latest such trace
     */
    public record Sequential(long traces, long savedNanos, List<String> calls, CallStack site) {
        static final Sequential NONE = new Sequential(0, 0, List.of(), CallStack.EMPTY);
    }

    /** Scales a time that was measured in the examined traces up to all of them. */
    public long scaled(long examinedPartNanos) {
        return examinedNanos == 0
                ? examinedPartNanos
                : (long) ((double) examinedPartNanos / examinedNanos * totalNanos);
    }
}
