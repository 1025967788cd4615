package dev.telltale.internal.agent.ready.async;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The links of the tasks that have not run yet, by the task's identity. Its size is bounded, and it takes no lock, so a
 * carrier thread may use it. Each bucket is a small array that is replaced as a whole.
 */
final class TaskLinkTable {
    private static final int BUCKETS = 16_384;
    private static final int BUCKET_SIZE = 16;
    static final int CAPACITY = BUCKETS * BUCKET_SIZE;

    /** A link is dropped after this many sweeps since its root ended. */
    static final int MAX_LATE_SWEEPS = 10;

    private static final int GROUPS = 256;

    private final AtomicReferenceArray<TaskLink @Nullable []> buckets = new AtomicReferenceArray<>(BUCKETS);

    /**
     * For each group of a pool and a class of task, the last sweep in which it had a link. The first identity hash of an
     * object costs about 40 ns, and these stamps spare most tasks that. They are not counters, which threads would contend for.
     */
    private final int[] groupStamps = new int[GROUPS];

    private int anyStamp;
    private volatile int sweeps = 2;

    /** False if no link at all is waiting. */
    boolean mayHaveAny() {
        return isRecent(anyStamp);
    }

    /** False if no link is waiting for a task of this class in this pool. */
    boolean mayHave(Object task, int pool) {
        return isRecent(groupStamps[group(task, pool)]);
    }

    /** Adds a link, or joins it to the one that the task already has. If there is no room, the task stays without one. */
    void add(Object task, TaskLink link) {
        stamp(task, link.pool);
        int index = link.hash & (BUCKETS - 1);
        while (true) {
            TaskLink[] old = buckets.get(index);
            TaskLink[] changed;
            int at = indexOf(old, task, link.hash, link.pool);
            if (old == null) {
                changed = new TaskLink[] {link};
            } else if (at >= 0) {
                changed = old.clone();
                changed[at] = old[at].plus(task, link);
            } else if (old.length < BUCKET_SIZE) {
                changed = Arrays.copyOf(old, old.length + 1);
                changed[old.length] = link;
            } else {
                return;
            }
            if (buckets.compareAndSet(index, old, changed)) {
                return;
            }
        }
    }

    @Nullable
    TaskLink peek(Object task, int pool) {
        int hash = System.identityHashCode(task);
        TaskLink[] bucket = buckets.get(hash & (BUCKETS - 1));
        int at = indexOf(bucket, task, hash, pool);
        return bucket == null || at < 0 ? null : bucket[at];
    }

    /** Uses up one run of the task's link. */
    @Nullable
    TaskLink take(Object task, int pool) {
        int hash = System.identityHashCode(task);
        int index = hash & (BUCKETS - 1);
        while (true) {
            TaskLink[] old = buckets.get(index);
            int at = indexOf(old, task, hash, pool);
            if (old == null || at < 0) {
                return null;
            }
            TaskLink[] changed;
            if (old[at].runs > 1) {
                changed = old.clone();
                changed[at] = old[at].minusOne(task);
            } else {
                changed = without(old, at);
            }
            if (buckets.compareAndSet(index, old, changed)) {
                return old[at];
            }
        }
    }

    /** Drops the links of tasks that are gone or too late. One thread calls it, once a second. Returns how many are left. */
    @SuppressWarnings("NonAtomicVolatileUpdate")
    int sweep() {
        int left = 0;
        for (int index = 0; index < BUCKETS; index++) {
            TaskLink[] bucket = buckets.get(index);
            for (int i = 0; bucket != null && i < bucket.length; i++) {
                TaskLink link = bucket[i];
                Object task = link.get();
                if (task == null || (link.hasOutlivedRoot() && (link.delayed || ++link.lateSweeps > MAX_LATE_SWEEPS))) {
                    remove(index, link);
                } else {
                    stamp(task, link.pool);
                    left++;
                }
            }
        }
        sweeps++;
        return left;
    }

    void clear() {
        for (int index = 0; index < BUCKETS; index++) {
            buckets.set(index, null);
        }
    }

    private void remove(int index, TaskLink link) {
        while (true) {
            TaskLink[] old = buckets.get(index);
            int at = old == null ? -1 : Arrays.asList(old).indexOf(link);
            if (old == null || at < 0 || buckets.compareAndSet(index, old, without(old, at))) {
                return;
            }
        }
    }

    private boolean isRecent(int stamp) {
        return sweeps - stamp <= 1;
    }

    private void stamp(Object task, int pool) {
        int now = sweeps;
        int group = group(task, pool);
        if (groupStamps[group] != now) {
            groupStamps[group] = now;
        }
        if (anyStamp != now) {
            anyStamp = now;
        }
    }

    private static int group(Object task, int pool) {
        return (System.identityHashCode(task.getClass()) ^ pool) & (GROUPS - 1);
    }

    private static int indexOf(TaskLink @Nullable [] bucket, Object task, int hash, int pool) {
        for (int i = 0; bucket != null && i < bucket.length; i++) {
            if (bucket[i].isFor(task, hash, pool)) {
                return i;
            }
        }
        return -1;
    }

    private static TaskLink @Nullable [] without(TaskLink[] bucket, int at) {
        if (bucket.length == 1) {
            return null;
        }
        TaskLink[] rest = Arrays.copyOf(bucket, bucket.length - 1);
        if (at < rest.length) {
            rest[at] = bucket[rest.length];
        }
        return rest;
    }
}
