package dev.telltale.internal.sample;

import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadRegistry;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.ActivityClassifier;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import java.lang.management.ThreadInfo;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers the command {@code threads}. It runs on the command thread. */
public final class ThreadDump {
    private static final int MAX_THREADS = 2_000;

    /** Stacks are taken for this many threads at a time, so that no single pause is long. */
    private static final int THREADS_IN_A_PAUSE = 50;

    private static final long MIN_CPU_WINDOW_NANOS = 200_000_000;
    private static final long MAX_CPU_WINDOW_NANOS = 5_000_000_000L;

    /** An answer is given again for this many times as long as it took, so that asking often costs 1% at most. */
    private static final int REUSE_FACTOR = 100;

    private static final long MAX_REUSE_NANOS = 4_000_000_000L;

    private Map<Long, Long> cpuNanos = Map.of();
    private long cpuReadNanos = System.nanoTime() - 2 * MAX_CPU_WINDOW_NANOS;
    private long freshUntilNanos = System.nanoTime();

    /** Weak, so that nothing large stays once the console has gone. */
    private WeakReference<Map<String, Object>> lastAnswer = new WeakReference<>(null);

    public synchronized Map<String, Object> answer() throws InterruptedException {
        if (!Sampler.obstacle().isEmpty()) {
            throw new IllegalStateException("The program's threads cannot be read. " + Sampler.obstacle());
        }
        Map<String, Object> answer = lastAnswer.get();
        if (answer == null || System.nanoTime() - freshUntilNanos >= 0) {
            answer = dump();
            lastAnswer = new WeakReference<>(answer);
        }
        return answer;
    }

    private Map<String, Object> dump() throws InterruptedException {
        JvmCounters counters = new JvmCounters();
        Map<Long, Double> cpu = cpuShares(counters);
        Map<Long, Thread> all = new LinkedHashMap<>();
        ProgramThreads.platform().forEach(thread -> all.put(thread.getId(), thread));
        Stream.concat(
                        ThreadRegistry.threads().values().stream().map(ThreadRegistry.Entry::thread),
                        ProgramThreads.virtual().stream())
                .filter(thread -> ProgramThreads.isVirtual(thread) && thread.isAlive())
                .forEach(thread -> all.put(thread.getId(), thread));
        List<Thread> threads = all.values().stream().limit(MAX_THREADS).toList();

        StackConverter converter = new StackConverter();
        long began = System.nanoTime();
        Set<Long> deadlocked = counters.deadlocked();
        long pauseNanos = System.nanoTime() - began;
        Map<Integer, List<Thread>> holders = new HashMap<>();
        List<ThreadSnapshot> snapshots = new ArrayList<>();
        for (int from = 0; from < threads.size(); from += THREADS_IN_A_PAUSE) {
            List<Thread> part = threads.subList(from, Math.min(threads.size(), from + THREADS_IN_A_PAUSE));
            List<@Nullable SpanScope> scopes = new ArrayList<>();
            part.forEach(thread -> scopes.add(scopeOf(thread)));
            began = System.nanoTime();
            ThreadInfo[] infos = counters.threads.getThreadInfo(
                    part.stream().mapToLong(Thread::getId).toArray(), CallStack.MAX_DEPTH);
            for (int i = 0; i < infos.length; i++) {
                // A span belongs to a stack only if the thread was in it both before and after the stack was taken.
                scopes.set(i, ThreadRegistry.commonScope(scopes.get(i), scopeOf(part.get(i))));
            }
            pauseNanos += System.nanoTime() - began;
            for (int i = 0; i < infos.length; i++) {
                Thread thread = part.get(i);
                if (infos[i] != null || ProgramThreads.isVirtual(thread)) {
                    double share = cpu.getOrDefault(thread.getId(), -1.0);
                    snapshots.add(snapshot(thread, infos[i], scopes.get(i), share, deadlocked, holders, converter));
                }
            }
        }
        freshUntilNanos = System.nanoTime() + Math.min(MAX_REUSE_NANOS, pauseNanos * REUSE_FACTOR);
        return ThreadSnapshot.toReply(snapshots, all.size() - threads.size());
    }

    private static ThreadSnapshot snapshot(
            Thread thread,
            @Nullable ThreadInfo info,
            @Nullable SpanScope scope,
            double cpu,
            Set<Long> deadlocked,
            Map<Integer, List<Thread>> holdersByPool,
            StackConverter converter) {
        CallStack stack = converter.convert(info == null ? thread.getStackTrace() : info.getStackTrace(), thread);
        Thread.State state = info == null
                ? ActivityClassifier.stateOfVirtualThread(thread.getState(), stack)
                : info.getThreadState();
        Activity activity = ActivityClassifier.classify(state, stack, cpu == 0 ? MAX_CPU_WINDOW_NANOS : 0);
        if (activity == Activity.IDLE && scope != null) {
            activity = Activity.WAITING;
        }
        String lock = "";
        String owner = "";
        long ownerId = -1;
        if (activity == Activity.LOCK && info != null) {
            lock = Objects.toString(info.getLockName(), "");
            owner = Objects.toString(info.getLockOwnerName(), "");
            ownerId = info.getLockOwnerId();
        } else if (activity == Activity.POOL && ActivityClassifier.asksForConnection(stack)) {
            Integer pool = HeldConnections.poolAskedBy(thread);
            List<Thread> holders =
                    pool == null ? List.of() : holdersByPool.computeIfAbsent(pool, HeldConnections::holders);
            if (!holders.isEmpty()) {
                owner = ProgramThreads.name(holders.get(0));
                ownerId = holders.get(0).getId();
            }
        }
        return new ThreadSnapshot(
                thread.getId(),
                ProgramThreads.name(thread),
                info == null,
                activity,
                cpu,
                scope == null ? "" : scope.prefix(),
                scope == null ? 0 : scope.id(),
                lock,
                owner,
                ownerId,
                deadlocked.contains(thread.getId()),
                stack);
    }

    private static @Nullable SpanScope scopeOf(Thread thread) {
        ThreadRegistry.Entry entry = ThreadRegistry.threads().get(thread.getId());
        return entry == null ? null : entry.scope();
    }

    /** Since the last answer. If that is too long ago, it measures for a moment. */
    private Map<Long, Double> cpuShares(JvmCounters counters) throws InterruptedException {
        if (System.nanoTime() - cpuReadNanos > MAX_CPU_WINDOW_NANOS) {
            readCpu(counters);
        }
        TimeUnit.NANOSECONDS.sleep(cpuReadNanos + MIN_CPU_WINDOW_NANOS - System.nanoTime());
        Map<Long, Long> before = cpuNanos;
        long beforeNanos = cpuReadNanos;
        readCpu(counters);
        Map<Long, Double> shares = new HashMap<>();
        cpuNanos.forEach((id, nanos) -> shares.put(
                id, Math.min(1, (double) (nanos - before.getOrDefault(id, 0L)) / (cpuReadNanos - beforeNanos))));
        return shares;
    }

    private void readCpu(JvmCounters counters) {
        long[] ids = ProgramThreads.platform().stream().mapToLong(Thread::getId).toArray();
        long[] nanos = counters.cpuNanos(ids);
        cpuReadNanos = System.nanoTime();
        cpuNanos = new HashMap<>();
        for (int i = 0; i < ids.length; i++) {
            if (nanos[i] >= 0) {
                cpuNanos.put(ids[i], nanos[i]);
            }
        }
    }
}
