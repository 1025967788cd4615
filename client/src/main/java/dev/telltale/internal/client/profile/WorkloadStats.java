package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.sample.CallStack;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the spans of one workload measured. For a group of threads, only {@code calls} has anything.
 *
 * @param rootName the name of its latest root span
 * @param figures of the root spans that have ended
 * @param examined how many of them were searched for calls. At high rates that is a random part
 * @param examinedNanos the sum of the durations of those
 * @param callNanos the part of {@code examinedNanos} that calls cover. Calls that overlap count once
 * @param queries how many SQL statements the examined ones ran
 * @param sequential the remote calls that were made one after another
 * @param asyncWaitNanos by span name, the self time of the examined traces in which no thread worked for the span
 * @param example a recent trace, if it is still in memory
 */
public record WorkloadStats(
        Workload workload,
        String rootName,
        StatsRow figures,
        long examined,
        long examinedNanos,
        long callNanos,
        long queries,
        List<CallStats> calls,
        Sequential sequential,
        Map<String, Long> asyncWaitNanos,
        @Nullable Trace example) {

    /**
     * @param traces how many of the examined traces read from two or more addresses, each after the other
     * @param savedNanos how much shorter those would have been with the calls made together
     * @param calls the calls of the latest such trace
     */
    public record Sequential(long traces, long savedNanos, List<String> calls, CallStack site) {
        static final Sequential NONE = new Sequential(0, 0, List.of(), CallStack.EMPTY);
    }

    /** Whether it is a test, or the set-up or tear-down around tests. */
    public boolean isTestWork() {
        return rootName.equals("test.run") || rootName.equals("test.setup") || rootName.equals("test.teardown");
    }

    /** What one of its root spans is called in a sentence. */
    public String noun() {
        return switch (rootName) {
            case "job.run" -> "run";
            case "message.handle" -> "message";
            case "kafka.process" -> "poll";
            default -> isTestWork() ? "run" : workload.kind() == Workload.Kind.ROUTE ? "request" : "call";
        };
    }

    public long count() {
        return figures.count();
    }

    public long totalNanos() {
        return Math.max(0, figures.totalNanos());
    }

    public long medianNanos() {
        return Math.max(0, figures.p50Nanos());
    }

    public long maxNanos() {
        return Math.max(0, figures.maxNanos());
    }

    /** The mean number of SQL statements in a request or a job; 0 for threads. */
    public double queriesPerRequest() {
        return examined == 0 ? 0 : (double) queries / examined;
    }

    /** Scales a time that was measured in the examined traces up to all of them. */
    public long scaled(long examinedPartNanos) {
        return examinedNanos == 0
                ? examinedPartNanos
                : (long) ((double) examinedPartNanos / examinedNanos * totalNanos());
    }
}
