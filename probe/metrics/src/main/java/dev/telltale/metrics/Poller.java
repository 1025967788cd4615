package dev.telltale.metrics;

import dev.telltale.EventType;
import dev.telltale.Telltale;
import dev.telltale.internal.metrics.background.SettingChecks;
import dev.telltale.internal.metrics.report.PollingJob;
import dev.telltale.internal.metrics.report.ReporterEntry;
import dev.telltale.internal.metrics.report.VmFigures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Emits events for values that must be polled, at once and then after each interval, from one daemon thread. It
 * is listed as the handler {@code poller}.
 *
 * <pre>{@code
 * Poller.every(Duration.ofSeconds(5)).jvm().gauge("shop.queue", "size", queue::size).start();
 * Metric.lastValue("shop.queue", "size").register();
 * }</pre>
 */
public final class Poller implements AutoCloseable {
    private final ReporterEntry entry;

    private Poller(ReporterEntry entry) {
        this.entry = entry;
    }

    /** @throws IllegalArgumentException unless the interval is from 1 ms to 24 hours */
    public static Builder every(Duration interval) {
        return new Builder(SettingChecks.time("interval", interval));
    }

    /** Stops the poller. It waits at most two seconds for a round that is running. */
    @Override
    public void close() {
        entry.close();
    }

    /** The settings of a poller. A gauge or task that throws is logged once, and tried again each round. */
    public static final class Builder {
        private final Duration interval;
        private final List<Runnable> tasks = new ArrayList<>();

        private Builder(Duration interval) {
            this.interval = interval;
        }

        /** Emits {@code vm.memory}, {@code vm.threads}, {@code vm.gc} and {@code vm.process}. */
        public Builder jvm() {
            tasks.addAll(VmFigures.tasks());
            return this;
        }

        /** Emits the event with this one measurement, unless it is null. The gauge is read only while the event is on. */
        public Builder gauge(String event, String measurement, Supplier<? extends @Nullable Number> gauge) {
            EventType type = Telltale.event(event);
            return task(() -> {
                Number value = type.enabled() ? gauge.get() : null;
                if (value != null) {
                    Telltale.execute(event, Map.of(measurement, value), Map.of());
                }
            });
        }

        /** Runs code that emits events of its own, such as one with several measurements. */
        public Builder task(Runnable task) {
            tasks.add(task);
            return this;
        }

        /** Starts the thread, which runs the first round at once. */
        public Poller start() {
            List<Runnable> all = List.copyOf(tasks);
            return new Poller(ReporterEntry.start("poller", entry -> new PollingJob(interval, all, entry)));
        }
    }
}
