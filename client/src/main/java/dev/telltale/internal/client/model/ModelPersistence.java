package dev.telltale.internal.client.model;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.profile.SampleTable;
import dev.telltale.internal.client.profile.WorkloadTable;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.RowAccumulator;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.ProtocolException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** The access to a model that is needed to save it, and to open a saved recording. */
public final class ModelPersistence {
    private ModelPersistence() {}

    /** Runs several queries with no frame arriving between them. */
    public static <T> T atOneMoment(Model model, Supplier<T> queries) {
        model.lock.lock();
        try {
            return queries.get();
        } finally {
            model.lock.unlock();
        }
    }

    /**
     * Counts events whose records were not kept. Listeners get them as drops, because there are no events to pass on.
     *
     * @param durations pairs of a duration and how many of the events had it
     * @param untimed how many had none. The rest of the count shows in its row as dropped, which costs no time
     */
    public static void addSummary(Model model, String text, long count, long[] durations, long untimed)
            throws ProtocolException {
        Runnable listenerCalls;
        model.lock.lock();
        try {
            NameState name = model.catalog.find(text);
            if (name == null) {
                throw new ProtocolException("a summary has a name that was never registered");
            }
            boolean ofSpan = name.spannable;
            name.count += count;
            model.count(count, 0);
            if (!ofSpan || !text.endsWith(Names.START)) {
                model.ungrouped += ofSpan && model.savedRuns.isEmpty() ? count : 0;
                add(model.catalog.series(name), count, durations, untimed, ofSpan && text.endsWith(Names.EXCEPTION));
            }
            List<StreamListener> listeners = name.listeners;
            listenerCalls = () -> listeners.forEach(listener -> listener.dropped(text, ofSpan, count));
        } finally {
            model.lock.unlock();
        }
        synchronized (model.listeners) {
            listenerCalls.run();
        }
    }

    /** Lets a saved recording add the sums of the traces that it did not keep. */
    public static void addSums(Model model, Consumer<MergedTree> addition) {
        change(model, () -> addition.accept(model.merged));
    }

    /**
     * Says that a saved recording brings the profile of this run. Its samples then go only into their spans, and its traces
     * add nothing to the figures of routes, so that nothing is counted twice.
     *
     * @param finished gets each trace of the run, under the model's lock
     */
    public static void expectSavedProfile(Model model, ProgramRun source, Consumer<Trace> finished) {
        change(model, () -> model.savedRuns.put(source, finished));
    }

    /** Lets a saved recording add its samples, threads and usage. */
    public static void addSamples(Model model, Consumer<SampleTable> addition) {
        change(model, () -> addition.accept(model.samples));
    }

    /** Lets a saved recording add the figures of its routes, jobs and statements. */
    public static void addWorkloads(Model model, Consumer<WorkloadTable> addition) {
        change(model, () -> addition.accept(model.workloads));
    }

    /** Reads the figures of routes, jobs and statements, for saving them. */
    public static <T> T readWorkloads(Model model, Function<WorkloadTable, T> query) {
        return atOneMoment(model, () -> query.apply(model.workloads));
    }

    private static void change(Model model, Runnable change) {
        model.lock.lock();
        try {
            change.run();
        } finally {
            model.lock.unlock();
        }
    }

    private static void add(RowAccumulator series, long count, long[] durations, long untimed, boolean failed) {
        long rest = count - untimed;
        for (int i = 0; i < durations.length; i += 2) {
            repeat(series, durations[i], durations[i + 1], failed);
            rest -= durations[i + 1];
        }
        repeat(series, -1, untimed, failed);
        series.addDropped(rest, failed);
    }

    private static void repeat(RowAccumulator series, long durationNanos, long times, boolean failed) {
        for (long left = times; left > 0; left--) {
            series.add(durationNanos, failed);
        }
    }
}
