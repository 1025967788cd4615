package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.analysis.OutgoingCallKind;
import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.Repeat;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sql.SqlShape;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gathers one {@link CallStats}. */
final class CallAccumulator {
    private static final int RECENT = 31;

    /** A longer pause between two calls ends a burst, unless the calls themselves take long. It is how polling looks. */
    private static final long MAX_GAP_NANOS = 4_000_000;

    private static final int MAX_THREADS = 64;
    private static final int MAX_LINES = 8;

    private final String name;
    private final CallShape shape;
    private final String text;
    private final SqlShape.@Nullable Action action;
    private final long[] recentNanos = new long[RECENT];
    private final long[] recentRows = new long[RECENT];
    private final Map<String, Burst> bursts = new HashMap<>();
    private final Set<CodeLocation> lines = new LinkedHashSet<>();
    private long count;
    private long nanos;
    private long longestBurst;
    private CallStack site = CallStack.EMPTY;

    /** Soft, because the model's budget does not count it. */
    private @Nullable SoftReference<CallStats.Example> example;

    /** Calls in a row on one thread. The first few are kept, to tell chunks of items from single ones. */
    private static final class Burst {
        final List<CallWork> first = new ArrayList<>();
        long count;
        long endNanos;
        boolean chunks;
    }

    CallAccumulator(CallWork work) {
        SqlShape sql = work.sql();
        this.name = work.span().name();
        this.shape = work.shape();
        this.text = OutgoingCalls.describe(work);
        this.action = sql == null ? null : sql.action();
    }

    /** An empty one, for calls of the same shape as saved ones. */
    CallAccumulator(CallStats saved) {
        this.name = saved.name();
        this.shape = saved.shape();
        this.text = saved.text();
        this.action = saved.action();
    }

    /** Adds the figures of a saved recording. Its medians stand for its latest calls. */
    void restore(CallStats saved) {
        for (int i = 0; i < Math.min(saved.count(), RECENT); i++) {
            recentNanos[(int) ((count + i) % RECENT)] = saved.medianNanos();
            recentRows[(int) ((count + i) % RECENT)] = saved.medianRows();
        }
        count += saved.count();
        nanos += saved.nanos();
        longestBurst = Math.max(longestBurst, saved.burst());
        site = saved.site().isEmpty() ? site : saved.site();
        saved.lines().forEach(this::addLine);
        if (saved.example() != null) {
            example = new SoftReference<>(saved.example());
        }
    }

    long nanos() {
        return nanos;
    }

    void add(Trace trace, SpanNode call) {
        add(trace, call, call.durationNanos());
    }

    /** @param chargedNanos how much of the call's duration counts towards its workload's time */
    void add(Trace trace, SpanNode call, long chargedNanos) {
        recentNanos[(int) (count % RECENT)] = call.durationNanos();
        // For a change, "rows" is how many were changed, and none of those is fetched.
        boolean fetches = action != SqlShape.Action.WRITE;
        recentRows[(int) (count % RECENT)] =
                fetches && call.fields().get("rows") instanceof Number rows ? rows.longValue() : 0;
        count++;
        nanos += chargedNanos;
        // A reactive call's stack has a frame of the application only now and then.
        if (!call.callSite().isEmpty()
                && (call.at() != null || site.toApplication().isEmpty())) {
            site = call.callSite();
            addLine(call.at());
        }
        if (example == null || !call.callSite().isEmpty() || site.isEmpty()) {
            example = new SoftReference<>(new CallStats.Example(trace, call));
        }
    }

    /** @param busyNanos the time that the thread has spent in other calls since the last one of this shape, at most */
    void addToBurst(CallWork work, long busyNanos) {
        SpanNode call = work.span();
        if (bursts.size() >= MAX_THREADS && !bursts.containsKey(call.thread())) {
            bursts.clear();
        }
        Burst burst = bursts.get(call.thread());
        long allowed = Math.max(MAX_GAP_NANOS, call.durationNanos()) + busyNanos;
        if (burst == null
                || call.startNanos() - burst.endNanos > allowed
                || OutgoingCallKind.isPipelined(call, burst.endNanos)) {
            burst = new Burst();
            bursts.put(call.thread(), burst);
        }
        burst.endNanos = call.endNanos();
        if (++burst.count <= Repeat.MIN_CALLS) {
            burst.first.add(work);
        }
        if (burst.count == Repeat.MIN_CALLS) {
            burst.chunks = CallWork.areChunks(burst.first);
            burst.first.clear();
        }
        if (burst.count >= Repeat.MIN_CALLS && !burst.chunks) {
            longestBurst = Math.max(longestBurst, burst.count);
        }
    }

    CallStats snapshot() {
        return new CallStats(
                name,
                shape,
                text,
                action,
                count,
                nanos,
                median(recentNanos),
                median(recentRows),
                site,
                List.copyOf(lines),
                longestBurst,
                example == null ? null : example.get());
    }

    private void addLine(@Nullable CodeLocation line) {
        if (line != null && lines.size() < MAX_LINES) {
            lines.add(line);
        }
    }

    /** Of an even number, the lower of the middle two, so that one slow first call is not the median of two. */
    private long median(long[] recent) {
        long[] sorted = Arrays.copyOf(recent, (int) Math.min(count, RECENT));
        Arrays.sort(sorted);
        return sorted.length == 0 ? 0 : sorted[(sorted.length - 1) / 2];
    }
}
