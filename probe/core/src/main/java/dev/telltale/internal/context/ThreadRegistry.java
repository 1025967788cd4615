package dev.telltale.internal.context;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The threads that emit, so that the sampler can read which span another thread is in. It is empty and closed while
 * nothing is sampled.
 */
public final class ThreadRegistry {
    /** Threads past this many are sampled without their span, or not at all if they are virtual. */
    private static final int MAX_THREADS = 32_768;

    private static volatile @Nullable Map<Long, Entry> threads;

    private ThreadRegistry() {}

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

        /** The innermost span that is open and was sent. The thread may have moved on by the time this returns. */
        public @Nullable SpanScope scope() {
            SpanScope scope = ThreadState.top(state);
            while (scope != null && !scope.isSettled()) {
                scope = scope.previous();
            }
            return scope == null || scope.id() == 0 ? null : scope;
        }
    }

    /** Adds the calling thread, if the registry is open. */
    public static void join(@Nullable Object[] state) {
        Map<Long, Entry> open = threads;
        if (open != null && open.size() < MAX_THREADS) {
            Thread thread = Thread.currentThread();
            open.putIfAbsent(thread.getId(), new Entry(thread, state));
        }
    }

    /** The threads by id. Whoever opened the registry removes those that have ended. */
    public static Map<Long, Entry> threads() {
        Map<Long, Entry> open = threads;
        return open == null ? new HashMap<>() : open;
    }

    public static void open() {
        threads = new ConcurrentHashMap<>();
    }

    public static void close() {
        threads = null;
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
