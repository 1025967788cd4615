package dev.telltale.internal.client.summary;

import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What one span and all below it did, on any thread. The request page and {@code tree} both show this.
 *
 * @param time the longest first. The parts add up to the top span's duration
 * @param queries the most time first, as are the remote calls. Getting a connection and ending a transaction are no queries
 * @param logs in the order in which they were written
 * @param omittedEvents how many events, which may have been log lines, were beyond what a span keeps
 * @param backgroundSpans how many spans it started and did not wait for. They have no part in the time
 */
public record TraceSummary(
        SpanNode top,
        List<TimePart> time,
        List<CallGroup> queries,
        List<CallGroup> remoteCalls,
        List<LogLine> logs,
        long omittedEvents,
        List<TraceFailure> failures,
        int backgroundSpans,
        boolean tooLarge) {
    /** A larger tree has only its log lines and failures summed up, because decoding every span would take seconds. */
    public static final int MAX_SPANS = 100_000;

    /** A span with more than this share of its duration after the top span's end was not waited for. */
    private static final double BACKGROUND_SHARE = 0.1;

    public static TraceSummary of(Trace trace) {
        return of(trace, trace.root());
    }

    /** @param top the trace's root, or any span in it */
    public static TraceSummary of(Trace trace, SpanNode top) {
        List<SpanNode> spans = subtree(trace, top);
        List<LogLine> logs = new ArrayList<>();
        long omitted = 0;
        for (SpanNode span : spans) {
            omitted += span.omittedMarks();
            for (EventRecord mark : span.marks()) {
                if (mark.name().equals(LogLine.EVENT)) {
                    logs.add(new LogLine(span, mark));
                }
            }
        }
        logs.sort(Comparator.comparingLong(line -> line.event().timeNanos()));
        List<TraceFailure> failures = TraceFailure.in(spans, logs);
        if (spans.size() > MAX_SPANS) {
            return new TraceSummary(top, List.of(), List.of(), List.of(), logs, omitted, failures, 0, true);
        }
        List<SpanNode> calls = new ArrayList<>();
        List<SpanNode> awaited = new ArrayList<>();
        int background = classify(spans, calls, awaited);
        List<CallGroup> groups = CallGroup.of(calls);
        Set<SpanNode> awaitedSet = new HashSet<>(awaited);
        List<CallGroup> awaitedGroups = background == 0
                ? groups
                : CallGroup.of(calls.stream().filter(awaitedSet::contains).toList());
        return new TraceSummary(
                top,
                TimeParts.of(awaited, awaitedGroups, trace.shortNames()),
                groups.stream()
                        .filter(group -> group.query()
                                && !CallWork.isTransactionStep(group.calls().get(0)))
                        .toList(),
                groups.stream().filter(group -> !group.query()).toList(),
                logs,
                omitted,
                failures,
                background,
                false);
    }

    public static int count(List<CallGroup> groups) {
        return groups.stream().mapToInt(CallGroup::count).sum();
    }

    /** From 0 to 1. */
    public double share(TimePart part) {
        return (double) part.nanos() / (double) Math.max(1, top.durationNanos());
    }

    /**
     * Fills the lists, and returns how many spans were not waited for. A call stands for all that is inside it, such as
     * another program's work or the next layer of the same client.
     */
    private static int classify(List<SpanNode> spans, List<SpanNode> calls, List<SpanNode> awaited) {
        SpanNode top = spans.get(0);
        int background = 0;
        int callDepth = Integer.MAX_VALUE;
        int backgroundDepth = Integer.MAX_VALUE;
        for (SpanNode span : spans) {
            if (span.depth() > callDepth) {
                continue;
            }
            callDepth = OutgoingCalls.isCall(span) ? span.depth() : Integer.MAX_VALUE;
            if (span.depth() == callDepth) {
                calls.add(span);
            }
            if (span.depth() <= backgroundDepth) {
                boolean outlives =
                        (double) (span.endNanos() - top.endNanos()) > BACKGROUND_SHARE * (double) span.durationNanos();
                backgroundDepth = outlives ? span.depth() : Integer.MAX_VALUE;
            }
            if (backgroundDepth == Integer.MAX_VALUE) {
                awaited.add(span);
            } else {
                background++;
            }
        }
        return background;
    }

    private static List<SpanNode> subtree(Trace trace, SpanNode top) {
        List<SpanNode> all = trace.spans();
        int from = all.indexOf(top);
        int to = from + 1;
        while (to < all.size() && all.get(to).depth() > top.depth()) {
            to++;
        }
        return all.subList(from, to);
    }
}
