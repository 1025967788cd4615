package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.CodeLocation;

/**
 * A method of the application whose sampled time differs between two runs. Its time includes the libraries that it called,
 * but no other method of the application.
 *
 * @param perCall whether the times are for one request or job of the workload. Otherwise they are for one second of the run
 * @param shareOfRun how much thread time the change adds to one second of the later run, in seconds; negative for a saving
 */
public record MethodChange(
        Workload workload, CodeLocation at, boolean perCall, Estimate before, Estimate after, double shareOfRun) {
    /** A time, and the number of samples that it was estimated from. */
    public record Estimate(long nanos, long samples) {}
}
