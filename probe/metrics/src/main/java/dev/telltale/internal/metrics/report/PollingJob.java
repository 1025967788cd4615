package dev.telltale.internal.metrics.report;

import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.metrics.background.Workers;
import dev.telltale.internal.value.Throwables;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Runs tasks that emit events, at once and then after each interval. One that throws is tried again next time. */
public final class PollingJob implements ReporterJob {
    private final Workers workers = new Workers(Workers.Stage.FEEDS, Workers.DEFAULT_DEADLINE, () -> {});
    private final Set<Runnable> warned = new HashSet<>();

    public PollingJob(Duration interval, List<Runnable> tasks, ReporterEntry entry) {
        workers.start(entry.id(), () -> {
            do {
                if (!entry.isPaused()) {
                    tasks.forEach(this::attempt);
                    entry.report().emit();
                }
            } while (workers.pause(interval.toNanos()));
        });
    }

    @Override
    public String address() {
        return "vm.*";
    }

    @Override
    public void close() {
        workers.close();
    }

    private void attempt(Runnable task) {
        try {
            task.run();
        } catch (Throwable e) {
            if (warned.add(task)) {
                Extensions.warn("A gauge of the poller is skipped while it throws " + Throwables.summary(e));
            }
        }
    }
}
