package dev.telltale.internal.sample;

import dev.telltale.internal.context.ThreadRegistry;
import dev.telltale.internal.protocol.sample.Activity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Finds out, without stopping any, which threads exist and which have run, and chooses those to sample.
 *
 * <p>Threads are put into groups, and a few of each group are chosen at random. A chosen thread stands for its share of
 * the group, so sums of time stay unbiased however many threads there are.
 */
final class ThreadCensus {
    private final JvmCounters counters;
    private final Queue<ThreadRegistry.Entry> newEmitters;
    private final Map<Long, SampledThread> platform = new HashMap<>();
    private final VirtualThreadTable virtual = new VirtualThreadTable();
    private final List<Thread> platformEmitters = new ArrayList<>();
    private final Map<Group, List<SampledThread>> groups = new EnumMap<>(Group.class);
    private final SplittableRandom random = new SplittableRandom();
    private long round;
    private int ran;

    /** The first four need a new stack, which is what costs. The others have not run since their last. */
    private enum Group {
        IN_SPAN(6),
        ACTIVE(6),
        WAITING(4),
        VIRTUAL_ACTIVE(4),
        STILL_IN_SPAN(32),
        STILL(12);

        final int chosen;

        Group(int chosen) {
            this.chosen = chosen;
        }
    }

    ThreadCensus(JvmCounters counters, Queue<ThreadRegistry.Entry> newEmitters) {
        this.counters = counters;
        this.newEmitters = newEmitters;
        for (Group group : Group.values()) {
            groups.put(group, new ArrayList<>());
        }
    }

    /** The threads to sample now, each with its {@link SampledThread#share}. */
    List<SampledThread> choose(long nowNanos) {
        round++;
        updateEmitters(nowNanos);
        countPlatform(nowNanos);
        virtual.visit(nowNanos, this::placeVirtual);
        List<SampledThread> chosen = new ArrayList<>();
        groups.forEach((group, members) -> {
            int count = Math.min(group.chosen, members.size());
            for (int i = 0; i < count; i++) {
                Collections.swap(members, i, i + random.nextInt(members.size() - i));
                members.get(i).share = (double) members.size() / count;
                chosen.add(members.get(i).current(nowNanos));
            }
            members.clear();
        });
        return chosen;
    }

    @Nullable
    SampledThread find(long id, long nowNanos) {
        SampledThread thread = platform.get(id);
        thread = thread != null ? thread : virtual.find(id);
        return thread == null ? null : thread.current(nowNanos);
    }

    /** How many platform threads were competing for a processor at the last count. */
    int runnable() {
        return ran;
    }

    /** Whether several threads have waited for a lock for a while, as they do in a deadlock. */
    boolean hasLongLockWaits(long nowNanos, long minNanos) {
        return platform.values().stream()
                        .filter(thread -> thread.activity == Activity.LOCK && thread.stillNanos(nowNanos) >= minNanos)
                        .count()
                > 1;
    }

    private void countPlatform(long nowNanos) {
        List<Thread> threads = ProgramThreads.platform();
        long[] ids = threads.stream().mapToLong(Thread::getId).toArray();
        long[] cpuNanos = counters.cpuNanos(ids);
        Map<Long, ThreadRegistry.Entry> emitters = ThreadRegistry.threads();
        List<SampledThread> moved = new ArrayList<>();
        ran = 0;
        for (int i = 0; i < ids.length; i++) {
            SampledThread thread = platform.get(ids[i]);
            if (thread == null) {
                thread = new SampledThread(threads.get(i), nowNanos);
                platform.put(ids[i], thread);
            }
            thread.seenInRound = round;
            thread.newlyAllocatedBytes = 0;
            if (cpuNanos[i] != thread.cpuNanos || cpuNanos[i] < 0) {
                thread.cpuNanos = cpuNanos[i];
                thread.ranNanos = nowNanos;
                thread.known = false;
                moved.add(thread);
            } else if (!counters.cpuClockIsFine && (thread.isWorthASample() || thread.scope() != null)) {
                thread.known = false;
            }
            if (thread.emitter == null && !thread.known) {
                thread.emitter = emitters.get(ids[i]);
            }
            place(thread, nowNanos);
        }
        platform.values().removeIf(thread -> thread.seenInRound != round);
        countAllocation(moved);
    }

    private void countAllocation(List<SampledThread> moved) {
        long[] bytes = counters.allocatedBytes(
                moved.stream().mapToLong(thread -> thread.id).toArray());
        for (int i = 0; i < bytes.length; i++) {
            SampledThread thread = moved.get(i);
            thread.newlyAllocatedBytes = thread.allocatedBytes < 0 ? 0 : Math.max(0, bytes[i] - thread.allocatedBytes);
            thread.allocatedBytes = bytes[i];
        }
    }

    private void place(SampledThread thread, long nowNanos) {
        if (thread.known) {
            thread.age(nowNanos);
            ran += thread.activity == Activity.RUNNING ? 1 : 0;
            if (thread.isWorthASample()) {
                add(thread.span != 0 ? Group.STILL_IN_SPAN : Group.STILL, thread);
            }
            return;
        }
        Thread.State state = thread.thread.getState();
        ran += state == Thread.State.RUNNABLE ? 1 : 0;
        if (thread.scope() != null) {
            add(Group.IN_SPAN, thread);
        } else {
            add(state == Thread.State.RUNNABLE || state == Thread.State.BLOCKED ? Group.ACTIVE : Group.WAITING, thread);
        }
    }

    /** Takes in the threads that have begun to emit, and takes platform threads that have ended out of the registry. */
    private void updateEmitters(long nowNanos) {
        Map<Long, ThreadRegistry.Entry> emitters = ThreadRegistry.threads();
        // Threads may come faster than they are read, and the round must end.
        for (int left = emitters.size(); left > 0; left--) {
            ThreadRegistry.Entry entry = newEmitters.poll();
            if (entry == null) {
                break;
            }
            Thread thread = entry.thread();
            if (!ProgramThreads.isVirtual(thread)) {
                platformEmitters.add(thread);
            } else if (!thread.isAlive() || !virtual.join(entry, nowNanos)) {
                emitters.remove(thread.getId());
            }
        }
        platformEmitters.removeIf(thread -> !thread.isAlive() && emitters.remove(thread.getId()) != null);
    }

    /** A wrong guess at the group does no harm: the thread's share is that of the group that it was put in. */
    private void placeVirtual(SampledThread thread, Thread.State state) {
        if (state == Thread.State.RUNNABLE) {
            add(Group.VIRTUAL_ACTIVE, thread);
        } else {
            ThreadRegistry.Entry emitter = thread.emitter;
            add(emitter != null && emitter.hasScope() ? Group.IN_SPAN : Group.WAITING, thread);
        }
    }

    private void add(Group group, SampledThread thread) {
        Objects.requireNonNull(groups.get(group)).add(thread);
    }
}
