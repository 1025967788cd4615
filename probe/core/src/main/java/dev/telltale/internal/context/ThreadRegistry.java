package dev.telltale.internal.context;

import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The threads that emit or enter a link, so that the sampler can read which span another thread is in. It is empty and closed while
 * nothing is sampled.
 */
public final class ThreadRegistry {
    /** Threads past this many are sampled without their span, or not at all if they are virtual. */
    private static final int MAX_THREADS = 32_768;

    private static final AtomicInteger OPENINGS = new AtomicInteger();

    private static volatile @Nullable Members members;

    private ThreadRegistry() {}

    private record Members(Map<Long, Entry> byId, Queue<Entry> newcomers, int number) {}

    /** One thread and its state. */
    public static final class Entry {
        private final Thread thread;
        private final @Nullable Object[] state;

        private Entry(Thread thread, @Nullable Object[] state) {
            this.thread = thread;
            this.state = state;
        }

        public Thread thread() {
            return thread;
        }

        /** A quick guess at whether {@link #scope} gives a span. It does not look at the scope itself. */
        public boolean hasScope() {
            return ThreadState.top(state) != null;
        }

        /** The innermost span that is open and was sent. The thread may have moved on by the time this returns. */
        public @Nullable SpanScope scope() {
            SpanScope scope = ThreadState.top(state);
            while (scope != null && !scope.isSettled()) {
                if (scope instanceof TaskScope task && !task.isEnded()) {
                    return task.hasExpired() ? null : task;
                }
                scope = scope.previous();
            }
            return scope == null || scope.id() == 0 ? null : scope;
        }
    }

    /** Adds the calling thread, if the registry is open. */
    public static void join(@Nullable Object[] state) {
        Members open = members;
        if (open != null && open.byId.size() < MAX_THREADS) {
            Entry entry = new Entry(Thread.currentThread(), state);
            if (open.byId.putIfAbsent(entry.thread.getId(), entry) == null) {
                open.newcomers.add(entry);
            }
        }
    }

    /** As {@link #join}, for a thread that enters a span and may emit nothing. It costs little once the thread has joined. */
    static void joinOnce(@Nullable Object[] state) {
        Members open = members;
        if (open != null && ThreadState.numbers(state)[ThreadState.JOINED_REGISTRY] != open.number) {
            ThreadState.numbers(state)[ThreadState.JOINED_REGISTRY] = open.number;
            join(state);
        }
    }

    /** The threads by id. Whoever opened the registry removes those that have ended. */
    public static Map<Long, Entry> threads() {
        Members open = members;
        return open == null ? new HashMap<>() : open.byId;
    }

    /** Returns the queue that gets each thread as it joins, so that the caller need not search for new ones. */
    public static Queue<Entry> open() {
        Members open =
                new Members(new ConcurrentHashMap<>(), new ConcurrentLinkedQueue<>(), OPENINGS.incrementAndGet());
        members = open;
        return open.newcomers;
    }

    public static void close() {
        members = null;
    }

    /** The id of the innermost span that a thread was in at both of two moments; 0 for none. */
    public static long commonSpan(@Nullable SpanScope before, @Nullable SpanScope after) {
        SpanScope common = commonScope(before, after);
        return common == null ? 0 : common.id();
    }

    /** As {@link #commonSpan}, but the span itself. */
    public static @Nullable SpanScope commonScope(@Nullable SpanScope before, @Nullable SpanScope after) {
        SpanScope a = before;
        SpanScope b = after;
        while (a != null && b != null && a != b) {
            if (a.depth >= b.depth) {
                a = a.previous();
            } else {
                b = b.previous();
            }
        }
        return b == null ? null : a;
    }
}
