package dev.telltale.internal.sample;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** The JVM's management beans. Those of {@code jdk.management} are optional: without them the figures are 0. */
final class JvmCounters {
    final ThreadMXBean threads = ManagementFactory.getThreadMXBean();

    private final boolean extended =
            ModuleLayer.boot().findModule("jdk.management").isPresent();
    private final List<GarbageCollectorMXBean> pausing = ManagementFactory.getGarbageCollectorMXBeans().stream()
            // These report whole concurrent cycles, during which the program runs.
            .filter(collector -> !collector.getName().endsWith("Cycles"))
            .toList();

    /** On Windows the clock moves in steps of 16 ms, so a thread may have run although it has not moved. */
    final boolean cpuClockIsFine = measureClock();

    /** -1 for a thread that has ended, or where the JVM does not measure it. */
    long[] cpuNanos(long[] ids) {
        if (!threads.isThreadCpuTimeSupported()) {
            long[] unknown = new long[ids.length];
            Arrays.fill(unknown, -1);
            return unknown;
        }
        return extended && threads instanceof com.sun.management.ThreadMXBean bulk
                ? bulk.getThreadCpuTime(ids)
                : Arrays.stream(ids).map(threads::getThreadCpuTime).toArray();
    }

    long[] allocatedBytes(long[] ids) {
        return extended
                        && threads instanceof com.sun.management.ThreadMXBean bulk
                        && bulk.isThreadAllocatedMemorySupported()
                ? bulk.getThreadAllocatedBytes(ids)
                : new long[ids.length];
    }

    /** The calling thread's processor time, else the time of day. */
    long ownCpuNanos() {
        long nanos = cpuClockIsFine ? threads.getCurrentThreadCpuTime() : -1;
        return nanos < 0 ? System.nanoTime() : nanos;
    }

    long gcPauseNanos() {
        long millis = 0;
        for (GarbageCollectorMXBean collector : pausing) {
            millis += Math.max(0, collector.getCollectionTime());
        }
        return TimeUnit.MILLISECONDS.toNanos(millis);
    }

    long processCpuNanos() {
        return extended
                        && ManagementFactory.getOperatingSystemMXBean()
                                instanceof com.sun.management.OperatingSystemMXBean system
                ? Math.max(0, system.getProcessCpuTime())
                : 0;
    }

    /** The ids of the threads that wait for each other's locks. It stops the world. */
    Set<Long> deadlocked() {
        long[] ids = threads.isSynchronizerUsageSupported()
                ? threads.findDeadlockedThreads()
                : threads.findMonitorDeadlockedThreads();
        return ids == null ? Set.of() : Arrays.stream(ids).boxed().collect(Collectors.toSet());
    }

    private boolean measureClock() {
        if (!threads.isCurrentThreadCpuTimeSupported()) {
            return false;
        }
        long first = threads.getCurrentThreadCpuTime();
        for (int i = 0; i < 1_000; i++) {
            long step = threads.getCurrentThreadCpuTime() - first;
            if (step > 0) {
                return step < 1_000_000;
            }
        }
        return false;
    }
}
