package dev.telltale.internal.protocol.sample;

import java.util.List;

/**
 * What the sampler found in one look at the threads.
 *
 * @param timeNanos on the program's monotonic clock
 * @param intervalNanos the time since the round before; 0 if this has only call sites
 * @param costNanos for how long this round held the program up, as the sampler estimates it
 */
public record SampleRound(
        long timeNanos,
        long intervalNanos,
        long costNanos,
        JvmUsage usage,
        List<StackSample> samples,
        List<CallSite> callSites) {

    /**
     * What the whole JVM used.
     *
     * @param gcNanos the time in garbage collection pauses during the interval
     * @param cpuNanos the processor time during the interval, of all cores together
     */
    public record JvmUsage(long gcNanos, long cpuNanos, long heapUsedBytes, long heapMaxBytes) {
        public static final JvmUsage NONE = new JvmUsage(0, 0, 0, 0);
    }
}
