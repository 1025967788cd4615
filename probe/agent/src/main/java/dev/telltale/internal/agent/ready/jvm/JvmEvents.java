package dev.telltale.internal.agent.ready.jvm;

import com.sun.management.GarbageCollectionNotificationInfo;
import com.sun.management.GcInfo;
import com.sun.management.OperatingSystemMXBean;
import dev.telltale.EventType;
import dev.telltale.internal.event.Registry;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import javax.management.ListenerNotFoundException;
import javax.management.Notification;
import javax.management.NotificationEmitter;
import javax.management.NotificationListener;
import javax.management.openmbean.CompositeData;
import org.jspecify.annotations.Nullable;

/** Each pause of the collector, and the heap, CPU and threads once a second. */
final class JvmEvents implements NotificationListener {
    private final EventType pause = event("jvm.gc.pause", "The collector stopped the program")
            .describeMeasurement("duration", "Nanoseconds, to the nearest millisecond")
            .describeMeasurement("before", "Bytes of heap in use before")
            .describeMeasurement("after", "Bytes of heap in use after")
            .describeMetadata("collector", "Its name")
            .describeMetadata("cause", "Why it ran");
    private final EventType heap = event("jvm.heap", "The heap, once a second")
            .describeMeasurement("used", "Bytes in use")
            .describeMeasurement("committed", "Bytes taken from the system")
            .describeMeasurement("max", "Bytes that it may grow to");
    private final EventType cpu = event("jvm.cpu", "Processor use, once a second")
            .describeMeasurement("process", "This program's share of all processors, from 0 to 1")
            .describeMeasurement("system", "The whole machine's, from 0 to 1");
    private final EventType threads = event("jvm.threads", "Platform threads, once a second")
            .describeMeasurement("live", "How many there are")
            .describeMeasurement("daemon", "How many of them are daemons")
            .describeMeasurement("peak", "The most that there have been");

    private final List<String> heapPools = ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .map(MemoryPoolMXBean::getName)
            .toList();

    /** The beans named Cycles report work that runs beside the program, which is no pause. */
    private final List<NotificationEmitter> collectors = ManagementFactory.getGarbageCollectorMXBeans().stream()
            .filter(bean ->
                    bean instanceof NotificationEmitter && !bean.getName().endsWith("Cycles"))
            .map(NotificationEmitter.class::cast)
            .toList();

    private JvmEvents() {}

    /** Returns the action that stops the events. */
    static Runnable start(ScheduledExecutorService timer) {
        JvmEvents events = new JvmEvents();
        events.collectors.forEach(collector -> collector.addNotificationListener(events, null, null));
        Future<?> sampling = timer.scheduleWithFixedDelay(events::sample, 0, 1, TimeUnit.SECONDS);
        return () -> {
            sampling.cancel(false);
            for (NotificationEmitter collector : events.collectors) {
                try {
                    collector.removeNotificationListener(events);
                } catch (ListenerNotFoundException alreadyGone) {
                    // That is what was wanted.
                }
            }
        };
    }

    @Override
    public void handleNotification(Notification notification, @Nullable Object handback) {
        if (pause.enabled()
                && notification.getType().equals(GarbageCollectionNotificationInfo.GARBAGE_COLLECTION_NOTIFICATION)) {
            GarbageCollectionNotificationInfo collection =
                    GarbageCollectionNotificationInfo.from((CompositeData) notification.getUserData());
            GcInfo figures = collection.getGcInfo();
            pause.measure("duration", TimeUnit.MILLISECONDS.toNanos(figures.getDuration()))
                    .measure("before", heapBytes(figures.getMemoryUsageBeforeGc()))
                    .measure("after", heapBytes(figures.getMemoryUsageAfterGc()))
                    .with("collector", collection.getGcName())
                    .with("cause", collection.getGcCause())
                    .emit();
        }
    }

    private void sample() {
        if (heap.enabled()) {
            MemoryUsage usage = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
            heap.measure("used", usage.getUsed())
                    .measure("committed", usage.getCommitted())
                    .measure("max", usage.getMax())
                    .emit();
        }
        if (threads.enabled()) {
            ThreadMXBean counts = ManagementFactory.getThreadMXBean();
            threads.measure("live", counts.getThreadCount())
                    .measure("daemon", counts.getDaemonThreadCount())
                    .measure("peak", counts.getPeakThreadCount())
                    .emit();
        }
        if (cpu.enabled() && ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system) {
            double process = system.getProcessCpuLoad();
            double machine = system.getCpuLoad();
            if (process >= 0 && machine >= 0) {
                cpu.measure("process", process).measure("system", machine).emit();
            }
        }
    }

    private long heapBytes(Map<String, MemoryUsage> pools) {
        return pools.entrySet().stream()
                .filter(pool -> heapPools.contains(pool.getKey()))
                .mapToLong(pool -> pool.getValue().getUsed())
                .sum();
    }

    private static EventType event(String name, String description) {
        return Registry.declare(name, "telltale-agent").describe(description);
    }
}
