package dev.telltale.internal.client.export;

import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.SampleTable;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadTable;
import dev.telltale.internal.client.recording.ModelSnapshot;
import dev.telltale.internal.client.recording.NewFile;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.RecordKind;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One export that is under way. As a {@link StreamListener} it writes every trace and event that passes, retained or not. */
public final class Export implements StreamListener, AutoCloseable {
    private final NewFile file;
    private final ExportFormat format;
    private final Filter filter;
    private final Writer out;
    private final FormatWriter writer;
    private final MergedTree merged = new MergedTree();
    private final SampleTable samples = new SampleTable();
    private final PathCallSites callSites = new PathCallSites();
    private BooleanSupplier admit = () -> true;
    private @Nullable IOException failure;
    private boolean over;
    private long traces;
    private long events;

    /** Counted only for a format that writes each trace. */
    private long samplesInTraces;

    /** What was written. The events are those that the format holds apart from its traces. */
    public record Result(long traces, long events, long samples) {}

    private Export(NewFile file, ExportFormat format, Filter filter, String title) throws IOException {
        this.file = file;
        this.format = format;
        this.filter = filter;
        this.out = new BufferedWriter(new OutputStreamWriter(file.stream(), StandardCharsets.UTF_8), 1 << 16);
        this.writer = format.writer(out, title);
    }

    /**
     * Writes what a model has now: its retained traces and events, or for a merged format the sums of all its traces. It may
     * take seconds, so a user interface calls it from a background thread.
     *
     * @param overwrite whether the user has agreed to replace a file of this name
     */
    public static Result of(Model model, Path file, ExportFormat format, boolean overwrite) throws ClientException {
        String title = model.sources().stream().map(ProgramRun::name).distinct().collect(Collectors.joining(", "));
        try (Export export = start(file, format, overwrite, Filter.ALL, title)) {
            if (format.isMerged()) {
                model.traces().forEach(export.callSites::add);
            } else {
                try {
                    ModelSnapshot.of(model).replay(export);
                } catch (IOException e) {
                    throw export.file.explain(e);
                }
            }
            return export.finish(model);
        }
    }

    /** @param filter for events, and for traces, which pass whole if any of their spans does */
    public static Export start(Path path, ExportFormat format, boolean overwrite, Filter filter, String title)
            throws ClientException {
        NewFile file = NewFile.create(path, overwrite);
        try {
            return new Export(file, format, filter, title);
        } catch (IOException e) {
            file.close();
            throw file.explain(e);
        }
    }

    /** Sets a check that runs before each trace and event. They are written only while it returns true. */
    public synchronized void limit(BooleanSupplier room) {
        admit = room;
    }

    /** Whether writing has failed, so that {@link #finish} will throw. */
    public synchronized boolean hasFailed() {
        return failure != null;
    }

    @Override
    public boolean wants(String name) {
        return format.hasEvents();
    }

    @Override
    public synchronized void event(EventRecord event) {
        // A start whose stop is not registered is most often a plain event, such as app.start.
        boolean held = format == ExportFormat.JSONL || event.kind() == RecordKind.EVENT || event.isTentative();
        if (held && !over && filter.test(event) && admit.getAsBoolean()) {
            events++;
            try {
                writer.event(event);
            } catch (IOException e) {
                fail(e);
            }
        }
    }

    @Override
    public synchronized void trace(Trace trace) {
        if (format != ExportFormat.JSONL
                && !over
                && TraceSelection.anySpanPasses(trace, filter)
                && admit.getAsBoolean()) {
            traces++;
            try {
                if (format.isMerged()) {
                    merged.add(trace);
                    callSites.add(trace);
                    Profile.entriesOf(trace).forEach(samples::store);
                } else if (format.hasSamples()) {
                    trace.spans().forEach(span -> span.samples().forEach(sample -> samplesInTraces += sample.count()));
                }
                writer.trace(trace);
            } catch (IOException e) {
                fail(e);
            }
        }
    }

    /** Keeps the samples that lie outside any span. Those inside come with their traces, and a filter selects only traces. */
    @Override
    public synchronized void samples(ProgramRun source, SampleRound round, long timeNanos) {
        if (format.hasSamples() && !over && filter == Filter.ALL) {
            for (StackSample sample : round.samples()) {
                if (sample.span() == 0) {
                    samples.store(new ProfileEntry(
                            Workload.ofThread(sample.thread()), List.of(), false, sample, timeNanos, timeNanos));
                }
            }
        }
    }

    /** Completes the file with what has passed. */
    public synchronized Result finish() throws ClientException {
        return finish(merged.snapshot(), samples.snapshot(new WorkloadTable()));
    }

    /** As {@link #finish()}, but with a model's own sums. In a saved recording, those also cover traces that were not kept. */
    public synchronized Result finish(Model model) throws ClientException {
        return finish(model.merged(), format.hasSamples() ? model.profile() : Profile.EMPTY);
    }

    @Override
    public synchronized void close() {
        over = true;
        file.close();
    }

    private Result finish(MergedTree.Node paths, Profile profile) throws ClientException {
        over = true;
        try {
            if (failure != null) {
                throw failure;
            }
            writer.finish(new ExportTotals(paths, profile.entries(), callSites));
            out.flush();
            file.keep();
            long summed = profile.entries().stream()
                    .filter(entry -> format.isMerged() || entry.spans().isEmpty())
                    .mapToLong(entry -> entry.sample().count())
                    .sum();
            return new Result(format.isMerged() ? paths.count() : traces, events, samplesInTraces + summed);
        } catch (IOException e) {
            throw file.explain(e);
        }
    }

    private void fail(IOException cause) {
        failure = cause;
        over = true;
    }
}
