package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.span.SampleKey;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.TraceAssembler;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Adds up the samples of all programs, in bounded memory. It is not thread-safe. */
public final class SampleTable {
    private static final int MAX_WHOLE_STACKS = 50_000;
    private static final long MAX_WHOLE_FRAMES = 4_000_000;
    private static final int MAX_STACKS = 100_000;
    private static final int MAX_PENDING = 20_000;
    private static final long MAX_PENDING_NANOS = 30_000_000_000L;
    private static final long SWEEP_NANOS = 250_000_000;
    private static final int MAX_STEPS_TO_ROOT = 256;
    private static final int MAX_SPAN_NAMES = 64;
    private static final int MAX_THREADS = 2_000;

    private final Map<Key, ProfileEntry> entries = new HashMap<>();

    /** Samples wait here until their trace is finished, since a request's route may be known only at its end. */
    private final Deque<Pending> pending = new ArrayDeque<>();

    private final Map<ThreadKey, Profile.ThreadStatus> threads = new LinkedHashMap<>();
    private final UsageHistory usage = new UsageHistory();
    private long frames;
    private long sweptNanos;

    private record Key(Workload workload, List<String> spans, SampleKey sample) {}

    private record Pending(StackSample sample, SpanNode span, long timeNanos) {}

    private record ThreadKey(ProgramRun source, long id) {}

    /** @param timeNanos the round's time since 1970 */
    public void add(ProgramRun source, SampleRound round, long timeNanos, TraceAssembler assembler) {
        usage.add(round, timeNanos);
        round.callSites().forEach(assembler::addCallSite);
        for (StackSample sample : round.samples()) {
            SpanNode span = assembler.addSample(sample);
            if (span == null) {
                store(outsideSpans(sample, timeNanos));
            } else {
                pending.add(new Pending(sample, span, timeNanos));
            }
            if (sample.count() > 0) {
                follow(new ThreadKey(source, sample.threadId()), sample, timeNanos);
            }
        }
        if (Math.abs(timeNanos - sweptNanos) >= SWEEP_NANOS || pending.size() > MAX_PENDING) {
            sweep(timeNanos);
        }
    }

    /** Adds a sum that was saved with its workload. */
    public void store(ProfileEntry entry) {
        ProfileEntry kept = entry;
        boolean crowded = entries.size() >= MAX_WHOLE_STACKS || frames >= MAX_WHOLE_FRAMES;
        if (crowded && !entries.containsKey(key(kept))) {
            kept = new ProfileEntry(
                    kept.workload(),
                    kept.spans(),
                    kept.inCall(),
                    SampleKey.reduce(kept.sample()),
                    kept.firstNanos(),
                    kept.lastNanos());
        }
        if (entries.size() >= MAX_STACKS && !entries.containsKey(key(kept))) {
            kept = new ProfileEntry(
                    Workload.OTHER,
                    List.of(),
                    false,
                    kept.sample().reducedTo(CallStack.EMPTY),
                    kept.firstNanos(),
                    kept.lastNanos());
        }
        int before = entries.size();
        entries.merge(key(kept), kept, ProfileEntry::plus);
        frames += entries.size() > before ? kept.sample().stack().depth() : 0;
    }

    /** Adds the usage of a saved recording. */
    public void restore(Usage total, List<Usage> seconds) {
        usage.restore(total, seconds);
    }

    /** Adds a thread's last sample from a saved recording. */
    public void restore(ProgramRun source, Profile.ThreadStatus thread) {
        // A saved recording lists the threads of all its programs together, so their ids may clash.
        if (threads.size() < MAX_THREADS) {
            threads.put(new ThreadKey(source, -1L - threads.size()), thread);
        }
    }

    public Profile snapshot(WorkloadTable workloads) {
        List<ProfileEntry> all = new ArrayList<>(entries.values());
        Map<SpanNode, ProfileEntry> scopes = new HashMap<>();
        pending.forEach(each -> all.add(inSpan(each.sample, each.span, each.timeNanos, scopes)));
        return new Profile(
                all,
                workloads.snapshot(),
                List.copyOf(threads.values()),
                usage.total(),
                usage.seconds(),
                workloads.statements().snapshot());
    }

    /** @param scopes remembers the work for each span, as a span may have many samples */
    static ProfileEntry inSpan(StackSample sample, SpanNode span, long timeNanos, Map<SpanNode, ProfileEntry> scopes) {
        ProfileEntry scope = scopes.get(span);
        if (scope == null) {
            Set<String> names = new LinkedHashSet<>();
            SpanNode root = span;
            // The walk is bounded because a damaged stream can make a span its own ancestor.
            for (int steps = 0; steps < 20_000; steps++) {
                SpanNode parent = root.parent();
                if (names.size() < MAX_SPAN_NAMES) {
                    names.add(root.name());
                }
                // A request that another watched program made is a workload of its own.
                if (parent == null || parent.name().isEmpty() || root.hasRemoteParent()) {
                    break;
                }
                root = parent;
            }
            names.add(root.name());
            List<String> rootFirst = new ArrayList<>(names);
            Collections.reverse(rootFirst);
            scope = new ProfileEntry(
                    Workload.of(root), List.copyOf(rootFirst), OutgoingCalls.isCall(span), sample, 0, 0);
            scopes.put(span, scope);
        }
        Workload workload =
                outlivesRoot(sample, span, timeNanos) ? Workload.ofThread(sample.thread()) : scope.workload();
        return new ProfileEntry(workload, scope.spans(), scope.inCall(), sample, timeNanos, timeNanos);
    }

    /** Work that a request has left behind on another thread is that thread's time, and not the request's. */
    private static boolean outlivesRoot(StackSample sample, SpanNode span, long timeNanos) {
        SpanNode root = span;
        for (int steps = 0; steps < MAX_STEPS_TO_ROOT && !root.hasRemoteParent(); steps++) {
            SpanNode parent = root.parent();
            if (parent == null || parent.name().isEmpty()) {
                break;
            }
            root = parent;
        }
        return (root.status() == SpanNode.Status.OK || root.status() == SpanNode.Status.ERROR)
                && timeNanos > root.endNanos()
                && !sample.thread().equals(root.thread());
    }

    private static ProfileEntry outsideSpans(StackSample sample, long timeNanos) {
        return new ProfileEntry(Workload.ofThread(sample.thread()), List.of(), false, sample, timeNanos, timeNanos);
    }

    private void sweep(long nowNanos) {
        sweptNanos = nowNanos;
        Map<SpanNode, ProfileEntry> scopes = new HashMap<>();
        int excess = pending.size() > MAX_PENDING ? MAX_PENDING / 2 : 0;
        for (int left = pending.size(); left > 0; left--) {
            Pending each = pending.remove();
            if (excess-- > 0 || each.span.isFinished() || nowNanos - each.timeNanos > MAX_PENDING_NANOS) {
                store(inSpan(each.sample, each.span, each.timeNanos, scopes));
            } else {
                pending.add(each);
            }
        }
    }

    private void follow(ThreadKey thread, StackSample sample, long timeNanos) {
        Profile.ThreadStatus last = threads.remove(thread);
        boolean same = last != null
                && sample.span() != 0
                && last.sample().span() == sample.span()
                && last.sample().stack().equals(sample.stack());
        long since = timeNanos - sample.stillNanos();
        threads.put(
                thread,
                new Profile.ThreadStatus(
                        sample, last != null && same ? Math.min(since, last.sinceNanos()) : since, timeNanos));
        if (threads.size() > MAX_THREADS) {
            threads.remove(threads.keySet().iterator().next());
        }
    }

    private static Key key(ProfileEntry entry) {
        return new Key(entry.workload(), entry.spans(), SampleKey.of(entry.sample()));
    }
}
