package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.feed.Restart;
import dev.telltale.internal.client.feed.RestartListener;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.model.Model;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Follows the restarts in a workspace, and keeps the run before as the baseline of the current one. It is thread-safe. */
public final class RunHistory implements RestartListener {
    private static final long MIN_REST_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long MAX_REST_NANOS = TimeUnit.SECONDS.toNanos(10);

    /** A comparison reads every retained trace. This limits it to a twentieth of one processor. */
    private static final int REST_PER_WORK = 20;

    private final Workspace workspace;
    private volatile @Nullable EarlierRun baseline;
    private @Nullable Compared latest;

    /** @param successor the model of the run that followed */
    private record EarlierRun(Restart restart, RunSummary summary, Model successor, Doctor doctor) {}

    private record Compared(RunComparison comparison, long staleAtNanos) {}

    private RunHistory(Workspace workspace) {
        this.workspace = workspace;
    }

    /** The workspace's history. The first call makes it, and from then on the workspace follows restarts. */
    public static RunHistory of(Workspace workspace) {
        return (RunHistory) workspace.followRestarts(() -> new RunHistory(workspace));
    }

    @Override
    public synchronized void restarted(Restart restart, Model ended) {
        RunSummary summary = RunSummary.of(ended);
        EarlierRun older = baseline;
        Model current = workspace.model();
        baseline = new EarlierRun(
                restart, older == null ? summary : summary.over(older.summary()), current, new Doctor(current));
        latest = null;
    }

    /** The restart that began the current run. Each restart is a new object. It does not block. */
    public Optional<Restart> lastRestart() {
        return Optional.ofNullable(baseline)
                .filter(known -> known.successor().equals(workspace.model()))
                .map(EarlierRun::restart);
    }

    /** The current run against the one before; empty if there has been no restart. */
    public synchronized Optional<RunComparison> compareNow() {
        latest = null;
        return recentComparison();
    }

    /** As {@link #compareNow}, but it may be some seconds old, so that it can be asked for often. */
    public synchronized Optional<RunComparison> recentComparison() {
        EarlierRun known = baseline;
        if (known == null || lastRestart().isEmpty()) {
            return Optional.empty();
        }
        long began = System.nanoTime();
        if (latest == null || began - latest.staleAtNanos() >= 0) {
            RunComparison comparison =
                    new RunComparison(known.summary(), RunSummary.of(known.successor(), known.doctor()));
            long rest = Math.min(MAX_REST_NANOS, REST_PER_WORK * (System.nanoTime() - began));
            latest = new Compared(comparison, began + Math.max(MIN_REST_NANOS, rest));
        }
        return Optional.of(latest.comparison());
    }
}
