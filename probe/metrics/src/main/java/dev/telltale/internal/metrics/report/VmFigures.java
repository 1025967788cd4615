package dev.telltale.internal.metrics.report;

import dev.telltale.EventBuilder;
import dev.telltale.EventType;
import dev.telltale.Telltale;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;
import java.lang.management.ThreadMXBean;
import java.util.List;

/** The poller's events about the JVM itself. */
public final class VmFigures {
    private static final EventType MEMORY = Telltale.event("vm.memory")
            .describe("Memory, in bytes")
            .describeMeasurement("heap_used", "Heap in use, garbage included")
            .describeMeasurement("heap_committed", "Heap taken from the system")
            .describeMeasurement("non_heap_used", "Classes and compiled code");
    private static final EventType THREADS = Telltale.event("vm.threads")
            .describe("Platform threads")
            .describeMeasurement("live", "Running now")
            .describeMeasurement("daemon", "Daemons among them")
            .describeMeasurement("peak", "The most there have been");
    private static final EventType GC = Telltale.event("vm.gc")
            .describe("The work of one garbage collector since the JVM started")
            .describeMeasurement("collections", "Collections")
            .describeMeasurement("time", "Their time, in nanoseconds")
            .describeMetadata("collector", "Its name");
    private static final EventType PROCESS = Telltale.event("vm.process")
            .describe("The process. cpu_time, in nanoseconds, is there where the system tells it")
            .describeMeasurement("uptime", "Nanoseconds since the JVM started")
            .describeMeasurement("classes", "Classes loaded now");
    private static final long NANOS_PER_MILLI = 1_000_000;

    private VmFigures() {}

    public static List<Runnable> tasks() {
        return List.of(VmFigures::memory, VmFigures::threads, VmFigures::collectors, VmFigures::process);
    }

    private static void memory() {
        MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
        EventBuilder event = MEMORY.measure("heap_used", heap.getUsed())
                .measure("heap_committed", heap.getCommitted())
                .measure(
                        "non_heap_used",
                        ManagementFactory.getMemoryMXBean()
                                .getNonHeapMemoryUsage()
                                .getUsed());
        (heap.getMax() < 0 ? event : event.measure("heap_max", heap.getMax())).emit();
    }

    private static void threads() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        THREADS.measure("live", threads.getThreadCount())
                .measure("daemon", threads.getDaemonThreadCount())
                .measure("peak", threads.getPeakThreadCount())
                .emit();
    }

    private static void collectors() {
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            if (collector.getCollectionCount() >= 0) {
                GC.measure("collections", collector.getCollectionCount())
                        .measure("time", collector.getCollectionTime() * NANOS_PER_MILLI)
                        .with("collector", collector.getName())
                        .emit();
            }
        }
    }

    private static void process() {
        EventBuilder event = PROCESS.measure(
                        "uptime", ManagementFactory.getRuntimeMXBean().getUptime() * NANOS_PER_MILLI)
                .measure("classes", ManagementFactory.getClassLoadingMXBean().getLoadedClassCount());
        ProcessHandle.current()
                .info()
                .totalCpuDuration()
                .map(cpu -> event.measure("cpu_time", cpu.toNanos()))
                .orElse(event)
                .emit();
    }
}
