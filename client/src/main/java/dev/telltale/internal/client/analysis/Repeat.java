package dev.telltale.internal.client.analysis;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The same call, made many times under one parent, as in an N+1 query. {@code doctor}, {@code tree} and the dashboard all
 * take their repeats from here.
 *
 * @param work what the first call asks for. The others have the same {@link CallWork#shape}
 * @param calls in order of their starts
 * @param totalNanos the sum of the calls' durations
 * @param endNanos the latest end of a call
 */
public record Repeat(SpanNode parent, CallWork work, List<SpanNode> calls, long totalNanos, long endNanos) {
    public static final int MIN_CALLS = 10;

    private static final String MESSAGE = "message.handle";

    /** A framework makes one of these for each message, task, event or fragment. The program has no loop to change. */
    private static final Set<String> ONE_FOR_EACH_ITEM =
            Set.of(MESSAGE, QueueWaits.SPAN, "kafka.process", "json.write", "view.render");

    /** With more calls of one name than this, a sample is read first, because decoding a million spans takes seconds. */
    private static final int SAMPLE_ABOVE = 10_000;

    private static final int SAMPLE_SIZE = 1_000;

    private static final Comparator<Repeat> BY_SIZE =
            Comparator.comparingInt(Repeat::count).thenComparingLong(Repeat::totalNanos);

    /** The repeats among the children of a span. Batches, chunks and work that was spread over threads are not repeats. */
    public static List<Repeat> under(SpanNode parent) {
        if (!hasEnoughChildren(parent)) {
            return List.of();
        }
        List<Repeat> repeats = new ArrayList<>();
        for (List<SpanNode> sameName : group(parent.children(), SpanNode::name)) {
            if (sameName.size() >= MIN_CALLS
                    && !CallWork.isTransactionStep(sameName.get(0))
                    && !ONE_FOR_EACH_ITEM.contains(sameName.get(0).name())) {
                addRepeats(parent, sameName, repeats);
            }
        }
        return repeats;
    }

    /** The repeats under every span of a trace. */
    public static List<Repeat> in(Trace trace) {
        List<Repeat> repeats = new ArrayList<>();
        for (SpanNode span : trace.spans()) {
            repeats.addAll(under(span));
        }
        return repeats;
    }

    /**
     * Queries and remote calls of one shape that lie under different parents, as when a loop calls several methods in turn.
     * Their parent is the root, or the message that a listener was handling.
     *
     * @param known the repeats under single parents. Calls inside those are explained already
     */
    public static List<Repeat> scattered(Trace trace, List<Repeat> known) {
        Set<SpanNode> explained = Collections.newSetFromMap(new IdentityHashMap<>());
        known.forEach(repeat -> explained.addAll(repeat.calls));
        List<SpanNode> calls = new ArrayList<>();
        int skipBelow = Integer.MAX_VALUE;
        for (SpanNode span : trace.spans().subList(0, Math.min(trace.size(), SAMPLE_ABOVE))) {
            if (span.depth() <= skipBelow) {
                boolean call =
                        !explained.contains(span) && !CallWork.isTransactionStep(span) && OutgoingCalls.isCall(span);
                skipBelow = call || explained.contains(span) ? span.depth() : Integer.MAX_VALUE;
                if (call) {
                    calls.add(span);
                }
            }
        }
        calls.sort(Comparator.comparingLong(SpanNode::startNanos));
        List<Repeat> repeats = new ArrayList<>();
        for (List<SpanNode> ofOneWork : group(calls, Repeat::messageOrRoot)) {
            SpanNode parent = messageOrRoot(ofOneWork.get(0));
            group(ofOneWork, SpanNode::name).forEach(sameName -> addRepeats(parent, sameName, repeats));
        }
        return repeats;
    }

    private static SpanNode messageOrRoot(SpanNode call) {
        SpanNode span = call;
        for (SpanNode parent = span.parent(); parent != null && !span.name().equals(MESSAGE); parent = span.parent()) {
            span = parent;
        }
        return span;
    }

    /** The one with the most calls, or null if the list is empty. */
    public static @Nullable Repeat largest(List<Repeat> repeats) {
        return repeats.isEmpty() ? null : Collections.max(repeats, BY_SIZE);
    }

    public SpanNode first() {
        return calls.get(0);
    }

    public int count() {
        return calls.size();
    }

    private static void addRepeats(SpanNode parent, List<SpanNode> sameName, List<Repeat> repeats) {
        if (sameName.size() > SAMPLE_ABOVE) {
            List<CallWork> sample = sample(sameName);
            if (group(sample, CallWork::shape).size() == 1) {
                judge(parent, sameName, sample).ifPresent(repeats::add);
                return;
            }
        }
        for (List<CallWork> same : group(sameName.stream().map(CallWork::of).toList(), CallWork::shape)) {
            if (same.size() >= MIN_CALLS) {
                judge(parent, same.stream().map(CallWork::span).toList(), same).ifPresent(repeats::add);
            }
        }
    }

    /** @param work that of all the calls, or of a sample of them */
    private static Optional<Repeat> judge(SpanNode parent, List<SpanNode> calls, List<CallWork> work) {
        CallWork first = work.get(0);
        if (CallWork.areChunks(work)
                || (first.sql() == null && (isFanOut(parent, calls) || isPipeline(calls)))
                || (first.sql() == null && first.route().isEmpty() && isOnceForEachRecord(parent, calls))) {
            return Optional.empty();
        }
        long totalNanos = calls.stream().mapToLong(SpanNode::durationNanos).sum();
        long endNanos = calls.stream().mapToLong(SpanNode::endNanos).max().orElseThrow();
        return Optional.of(new Repeat(parent, first, calls, totalNanos, endNanos));
    }

    /** Evenly spaced, from the first call to the last. */
    private static List<CallWork> sample(List<SpanNode> calls) {
        return IntStream.range(0, SAMPLE_SIZE)
                .mapToObj(i -> CallWork.of(calls.get((int) (i * (calls.size() - 1L) / (SAMPLE_SIZE - 1)))))
                .toList();
    }

    private static <T> Collection<List<T>> group(List<T> items, Function<T, ?> key) {
        Map<Object, List<T>> groups = new LinkedHashMap<>();
        items.forEach(item -> groups.computeIfAbsent(key.apply(item), each -> new ArrayList<>())
                .add(item));
        return groups.values();
    }

    /** Work that was handed to other threads was split on purpose. */
    private static boolean isFanOut(SpanNode parent, List<SpanNode> calls) {
        int overlapping = 0;
        for (int i = 1; i < calls.size(); i++) {
            SpanNode call = calls.get(i);
            boolean elsewhere = !call.thread().equals(parent.thread());
            overlapping += elsewhere && call.startNanos() < calls.get(i - 1).endNanos() ? 1 : 0;
        }
        return overlapping * 4 > calls.size();
    }

    private static boolean isPipeline(List<SpanNode> calls) {
        int pipelined = 0;
        for (int i = 1; i < calls.size(); i++) {
            pipelined += OutgoingCallKind.isPipelined(
                            innermost(calls.get(i)), innermost(calls.get(i - 1)).endNanos())
                    ? 1
                    : 0;
        }
        return pipelined * 2 > calls.size();
    }

    /** The call itself, where a method only wraps one. */
    private static SpanNode innermost(SpanNode wrapper) {
        SpanNode span = wrapper;
        for (SpanNode child = span.firstChild();
                child != null && child.nextSibling() == null && OutgoingCallKind.of(span.name()) == null;
                child = span.firstChild()) {
            span = child;
        }
        return span;
    }

    /** A consumer has to call some method for each record of a poll. */
    private static boolean isOnceForEachRecord(SpanNode parent, List<SpanNode> calls) {
        Object records = switch (parent.name()) {
            case "kafka.process" -> parent.field("records");
            case MESSAGE -> parent.field("batch");
            default -> null;
        };
        return records instanceof Number count && calls.size() <= count.longValue();
    }

    private static boolean hasEnoughChildren(SpanNode parent) {
        int children = 0;
        for (SpanNode child = parent.firstChild(); child != null && children < MIN_CALLS; child = child.nextSibling()) {
            children++;
        }
        return children == MIN_CALLS;
    }
}
