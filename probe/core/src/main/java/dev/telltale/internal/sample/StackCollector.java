package dev.telltale.internal.sample;

import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadRegistry;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.ActivityClassifier;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.span.LiveSpan;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Takes one round of samples: the stacks of the chosen threads, and of the threads that they wait for. */
final class StackCollector {
    private static final int MAX_HOLDERS = 3;
    private static final long MIN_ESTABLISHED_NANOS = 500_000;

    /** A call that took longer has waited for a processor, so it is unknown when the threads were stopped. */
    private static final long MAX_QUICK_CALL_NANOS = 3_000_000;

    /** With this many runnable threads for each core, a call is always slow, but few threads run before it stops them. */
    private static final int CROWDED = 4;

    private static final long DEADLOCK_CHECK_NANOS = 1_000_000_000;

    private final JvmCounters counters;
    private final ThreadCensus census;
    private final StackConverter converter;
    private Set<Long> deadlocked = Set.of();
    private long deadlocksCheckedNanos = System.nanoTime() - DEADLOCK_CHECK_NANOS;
    private boolean poolWaitSeen;
    private long pauseNanos;

    StackCollector(JvmCounters counters, ThreadCensus census, StackConverter converter) {
        this.counters = counters;
        this.census = census;
        this.converter = converter;
    }

    /**
     * @param intervalNanos the time that the round stands for
     * @param gcNanos the part of it in which the garbage collector had stopped the program
     */
    List<StackSample> collect(long nowNanos, long intervalNanos, long gcNanos) {
        pauseNanos = 0;
        List<SampledThread> chosen = census.choose(nowNanos);
        Map<Long, ThreadInfo> before = lockWaits(chosen);
        Map<Integer, SampledThread> connectionHolders = poolWaitSeen ? holdersByPool(chosen, nowNanos) : Map.of();

        Set<SampledThread> wanted = new LinkedHashSet<>(chosen);
        before.values().stream()
                .map(ThreadInfo::getLockOwnerId)
                .distinct()
                .limit(MAX_HOLDERS)
                .map(id -> census.find(id, nowNanos))
                .filter(Objects::nonNull)
                .forEach(wanted::add);
        wanted.addAll(connectionHolders.values());
        Map<Long, ThreadInfo> atPause =
                refresh(wanted.stream().filter(thread -> !thread.known).toList(), nowNanos);
        Map<Long, ThreadInfo> after = before.isEmpty() ? before : lockWaits(chosen);
        checkDeadlocks(nowNanos);

        List<StackSample> samples = new ArrayList<>();
        poolWaitSeen = false;
        for (SampledThread thread : chosen) {
            if (thread.known && thread.isWorthASample()) {
                StackSample.Blocker blocker = null;
                if (thread.activity == Activity.LOCK) {
                    ThreadInfo info = atPause.get(thread.id);
                    blocker = lockOf(
                            thread,
                            info != null ? info : unchanged(before.get(thread.id), after.get(thread.id)),
                            nowNanos);
                } else if (thread.activity == Activity.POOL) {
                    poolWaitSeen = true;
                    Integer pool = HeldConnections.poolAskedBy(thread.thread);
                    SampledThread holder = pool == null ? null : connectionHolders.get(pool);
                    blocker = holder == null || !ActivityClassifier.asksForConnection(thread.stack)
                            ? null
                            : blocker("", holder, false);
                }
                add(samples, thread, blocker, nowNanos, intervalNanos, gcNanos);
            }
        }
        return samples;
    }

    /**
     * For how long the last round stopped the program. With more runnable threads than cores, most of the time that a
     * pause takes to begin is spent by threads that are still at work, so that part is left out.
     */
    long pauseNanos() {
        return pauseNanos / threadsPerCore();
    }

    /** For each pool that one of the threads asks, one holder at random, so that each is named as often as it holds. */
    private Map<Integer, SampledThread> holdersByPool(List<SampledThread> threads, long nowNanos) {
        Map<Integer, SampledThread> chosen = new HashMap<>();
        threads.stream()
                .map(thread -> HeldConnections.poolAskedBy(thread.thread))
                .filter(Objects::nonNull)
                .distinct()
                .limit(MAX_HOLDERS)
                .forEach(pool -> {
                    List<Thread> holders = HeldConnections.holders(pool);
                    if (!holders.isEmpty()) {
                        Thread any = holders.get(ThreadLocalRandom.current().nextInt(holders.size()));
                        SampledThread holder = census.find(any.getId(), nowNanos);
                        if (holder != null) {
                            chosen.put(pool, holder);
                        }
                    }
                });
        return chosen;
    }

    private int threadsPerCore() {
        return Math.max(1, census.runnable() / Runtime.getRuntime().availableProcessors());
    }

    /** A running thread's time is split between its code and the collector's pauses. */
    private static void add(
            List<StackSample> samples,
            SampledThread thread,
            StackSample.@Nullable Blocker blocker,
            long nowNanos,
            long intervalNanos,
            long gcNanos) {
        boolean running = thread.activity == Activity.RUNNING;
        long pausedNanos = running ? gcNanos : 0;
        String name = ProgramThreads.name(thread.thread);
        samples.add(new StackSample(
                thread.id,
                name,
                thread.span,
                thread.activity,
                thread.stack,
                1,
                (long) ((intervalNanos - pausedNanos) * thread.share),
                running ? (long) (thread.newlyAllocatedBytes * thread.share) : 0,
                thread.stillNanos(nowNanos),
                blocker));
        if (pausedNanos > 0) {
            samples.add(new StackSample(
                    thread.id,
                    name,
                    thread.span,
                    Activity.GC,
                    thread.stack,
                    0,
                    (long) (pausedNanos * thread.share),
                    0,
                    0,
                    null));
        }
    }

    /** Takes new stacks, and reads each thread's span before and after. Returns what the JVM said of platform threads. */
    private Map<Long, ThreadInfo> refresh(List<SampledThread> threads, long nowNanos) {
        List<SampledThread> platform =
                threads.stream().filter(thread -> !thread.virtual).toList();
        Map<Long, ThreadInfo> byId = new HashMap<>();
        if (!platform.isEmpty()) {
            long[] ids = platform.stream().mapToLong(thread -> thread.id).toArray();
            @Nullable SpanScope[] scopes = new SpanScope[ids.length];
            long[] spans = new long[ids.length];
            for (int i = 0; i < ids.length; i++) {
                scopes[i] = platform.get(i).scope();
            }
            long began = System.nanoTime();
            ThreadInfo[] infos = counters.threads.getThreadInfo(ids, CallStack.MAX_DEPTH);
            for (int i = 0; i < ids.length; i++) {
                spans[i] = ThreadRegistry.commonSpan(scopes[i], platform.get(i).scope());
            }
            long tookNanos = System.nanoTime() - began;
            pauseNanos += tookNanos;
            for (int i = 0; i < ids.length; i++) {
                SampledThread thread = platform.get(i);
                if (infos[i] != null) {
                    CallStack stack = converter.convert(infos[i].getStackTrace(), thread.thread);
                    // A thread that is back waiting for work had left its span before the pause.
                    if ((tookNanos <= MAX_QUICK_CALL_NANOS || threadsPerCore() >= CROWDED)
                            && ActivityClassifier.classify(infos[i].getThreadState(), stack, 0) != Activity.IDLE) {
                        spans[i] = establishedSpan(scopes[i], spans[i], began);
                    }
                    thread.update(
                            infos[i].getThreadState(),
                            stack,
                            spans[i],
                            infos[i].getBlockedCount() + infos[i].getWaitedCount(),
                            nowNanos);
                    byId.put(thread.id, infos[i]);
                }
            }
        }
        threads.stream().filter(thread -> thread.virtual).forEach(thread -> refreshVirtual(thread, nowNanos));
        return byId;
    }

    /**
     * The threads are stopped at the very start of the call, and go on long before it returns. So a span that had been open
     * for a while was almost surely still open in the pause, even if it has ended since. Without this, a request of a few
     * milliseconds would lose the samples of its last part.
     */
    private static long establishedSpan(@Nullable SpanScope before, long commonSpan, long nowNanos) {
        for (SpanScope scope = before;
                scope instanceof LiveSpan span && span.id() != commonSpan;
                scope = span.outer()) {
            if (nowNanos - span.startNanos() >= MIN_ESTABLISHED_NANOS) {
                return span.id();
            }
        }
        return commonSpan;
    }

    private void refreshVirtual(SampledThread thread, long nowNanos) {
        SpanScope scope = thread.scope();
        Thread.State state = thread.thread.getState();
        StackTraceElement[] frames = thread.thread.getStackTrace();
        long span = ThreadRegistry.commonSpan(scope, thread.scope());
        boolean steady = state == thread.thread.getState();
        CallStack stack = converter.convert(frames, thread.thread);
        thread.update(
                ActivityClassifier.stateOfVirtualThread(steady ? state : Thread.State.RUNNABLE, stack),
                stack,
                span,
                -1,
                nowNanos);
    }

    /** The locks that these threads wait for. Without stacks, the JVM answers without stopping anything. */
    private Map<Long, ThreadInfo> lockWaits(List<SampledThread> threads) {
        long[] ids = threads.stream()
                .filter(thread -> !thread.virtual)
                .filter(thread -> thread.known
                        ? thread.activity == Activity.LOCK
                        : thread.thread.getState() != Thread.State.RUNNABLE)
                .mapToLong(thread -> thread.id)
                .toArray();
        Map<Long, ThreadInfo> waits = new HashMap<>();
        for (ThreadInfo info : ids.length == 0 ? new ThreadInfo[0] : counters.threads.getThreadInfo(ids, 0)) {
            if (info != null && info.getLockOwnerId() >= 0) {
                waits.put(info.getThreadId(), info);
            }
        }
        return waits;
    }

    /** The holder's stack says who held the lock only if the lock did not change hands meanwhile. */
    private static @Nullable ThreadInfo unchanged(@Nullable ThreadInfo before, @Nullable ThreadInfo after) {
        return before != null && after != null && before.getLockOwnerId() == after.getLockOwnerId() ? after : null;
    }

    private StackSample.@Nullable Blocker lockOf(SampledThread thread, @Nullable ThreadInfo info, long nowNanos) {
        if (info == null || info.getLockName() == null) {
            return null;
        }
        SampledThread holder = census.find(info.getLockOwnerId(), nowNanos);
        boolean deadlock = deadlocked.contains(thread.id);
        // A holder that waits where this thread does has given the lock up since.
        boolean moved = holder != null
                && !deadlock
                && holder.activity == Activity.LOCK
                && holder.stack.top().equals(thread.stack.top());
        return blocker(info.getLockName(), moved ? null : holder, deadlock);
    }

    private static StackSample.Blocker blocker(String lock, @Nullable SampledThread holder, boolean deadlock) {
        return holder == null || !holder.known
                ? new StackSample.Blocker(lock, "", Activity.WAITING, CallStack.EMPTY, deadlock)
                : new StackSample.Blocker(
                        lock, ProgramThreads.name(holder.thread), holder.activity, holder.stack, deadlock);
    }

    private void checkDeadlocks(long nowNanos) {
        if (nowNanos - deadlocksCheckedNanos >= DEADLOCK_CHECK_NANOS) {
            deadlocksCheckedNanos = nowNanos;
            long began = System.nanoTime();
            deadlocked = census.hasLongLockWaits(nowNanos, DEADLOCK_CHECK_NANOS / 2) ? counters.deadlocked() : Set.of();
            pauseNanos += System.nanoTime() - began;
        }
    }
}
