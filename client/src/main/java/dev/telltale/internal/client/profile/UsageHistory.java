package dev.telltale.internal.client.profile;

import dev.telltale.internal.protocol.sample.SampleRound;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The JVM's usage in all, and for each of the last seconds. */
final class UsageHistory {
    private static final int SECONDS = 120;
    private static final long SECOND_NANOS = 1_000_000_000;

    private final Deque<Usage> seconds = new ArrayDeque<>();
    private Usage total = Usage.NONE;

    void add(SampleRound round, long timeNanos) {
        if (round.intervalNanos() == 0) {
            return;
        }
        SampleRound.JvmUsage jvm = round.usage();
        Usage usage = new Usage(
                timeNanos,
                round.intervalNanos(),
                1,
                round.costNanos(),
                jvm.gcNanos(),
                jvm.cpuNanos(),
                jvm.heapUsedBytes(),
                jvm.heapMaxBytes());
        total = total.plus(usage);
        boolean sameSecond =
                !seconds.isEmpty() && seconds.getLast().timeNanos() / SECOND_NANOS >= timeNanos / SECOND_NANOS;
        seconds.add(sameSecond ? seconds.removeLast().plus(usage) : usage);
        if (seconds.size() > SECONDS) {
            seconds.removeFirst();
        }
    }

    Usage total() {
        return total;
    }

    List<Usage> seconds() {
        return List.copyOf(seconds);
    }

    /** Adds the usage of a saved recording. */
    void restore(Usage savedTotal, List<Usage> savedSeconds) {
        total = total.plus(savedTotal);
        TreeMap<Long, Usage> bySecond = new TreeMap<>();
        Stream.concat(seconds.stream(), savedSeconds.stream())
                .forEach(each -> bySecond.merge(each.timeNanos() / SECOND_NANOS, each, Usage::plus));
        seconds.clear();
        bySecond.values().stream().skip(Math.max(0, bySecond.size() - SECONDS)).forEach(seconds::add);
    }
}
