package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * All samples so far, with the measured figures of each workload. It never changes.
 *
 * @param entries in no order
 * @param threads the last sample of each thread that has had one
 * @param seconds the last two minutes, oldest first
 */
public record Profile(
        List<ProfileEntry> entries,
        List<WorkloadStats> workloads,
        List<ThreadStatus> threads,
        Usage usage,
        List<Usage> seconds,
        List<StatementStats> statements) {
    public static final Profile EMPTY = new Profile(List.of(), List.of(), List.of(), Usage.NONE, List.of());

    /** A profile without statements. */
    public Profile(
            List<ProfileEntry> entries,
            List<WorkloadStats> workloads,
            List<ThreadStatus> threads,
            Usage usage,
            List<Usage> seconds) {
        this(entries, workloads, threads, usage, seconds, List.of());
    }

    /**
     * A thread's last sample.
     *
     * @param sinceNanos since when it has been seen at the same place without progress. Both times are since 1970
     */
    public record ThreadStatus(StackSample sample, long sinceNanos, long timeNanos) {}

    /** The profile of some traces alone, as for a filter. */
    public static Profile of(List<Trace> traces, Usage usage) {
        WorkloadTable workloads = new WorkloadTable();
        List<ProfileEntry> entries = new ArrayList<>();
        for (Trace trace : traces.stream()
                .sorted(Comparator.comparingLong(Trace::endNanos))
                .toList()) {
            workloads.advance(trace.endNanos());
            workloads.add(trace);
            entries.addAll(entriesOf(trace));
        }
        return new Profile(
                entries,
                workloads.snapshot(),
                List.of(),
                usage,
                List.of(),
                workloads.statements().snapshot());
    }

    public static List<ProfileEntry> entriesOf(Trace trace) {
        return entriesOf(trace.spans());
    }

    public static List<ProfileEntry> entriesOf(List<SpanNode> spans) {
        List<ProfileEntry> entries = new ArrayList<>();
        Map<SpanNode, ProfileEntry> scopes = new HashMap<>();
        for (SpanNode span : spans) {
            span.samples().forEach(sample -> entries.add(SampleTable.inSpan(sample, span, span.endNanos(), scopes)));
        }
        return entries;
    }

    public long sampleCount() {
        return entries.stream().mapToLong(entry -> entry.sample().count()).sum();
    }

    /** @param onlyRunning whether to leave out the time in which threads waited */
    public List<StackSample> samples(Predicate<ProfileEntry> wanted, boolean onlyRunning) {
        return entries.stream()
                .filter(entry -> !onlyRunning || entry.sample().activity() == Activity.RUNNING)
                .filter(wanted)
                .map(ProfileEntry::sample)
                .toList();
    }
}
