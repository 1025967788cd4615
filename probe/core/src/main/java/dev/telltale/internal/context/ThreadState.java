package dev.telltale.internal.context;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * What the probe keeps for each thread. It lives in plain arrays: an object of one of our classes, left in a server's
 * pooled threads, would keep an undeployed application's class loader alive.
 */
public final class ThreadState {
    /** Indexes into {@link #numbers}. */
    public static final int LANE = 0;

    public static final int ANNOUNCED_EPOCH = 1;
    public static final int THREAD_ID = 2;
    public static final int HANDLER_DEPTH = 3;
    public static final int SAMPLER = 4;
    public static final int LOOPED = 5;
    public static final int RECORDS = 6;
    static final int JOINED_REGISTRY = 7;

    private static final int SCOPE = 0;
    private static final int NUMBERS = 1;
    private static final int ANNOUNCED_NAME = 2;
    /** The collector may move two threads' arrays side by side, and they must not then share a cache line. */
    private static final int PADDED_LENGTH = 20;

    private static final ThreadLocal<@Nullable Object[]> STATE = ThreadLocal.withInitial(ThreadState::create);

    private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

    private ThreadState() {}

    public static @Nullable Object[] get() {
        return STATE.get();
    }

    @SuppressWarnings("NullAway") // Set when the state is created.
    public static int[] numbers(@Nullable Object[] thread) {
        return (int[]) thread[NUMBERS];
    }

    /** The innermost scope that is still open. Spans that another thread ended are skipped. */
    public static @Nullable SpanScope current(@Nullable Object[] thread) {
        SpanScope scope = top(thread);
        return scope == null || scope.isSettled() ? scope : settle(thread, scope);
    }

    public static @Nullable SpanScope top(@Nullable Object[] thread) {
        return (SpanScope) thread[SCOPE];
    }

    public static void setTop(@Nullable Object[] thread, @Nullable SpanScope scope) {
        thread[SCOPE] = scope;
    }

    /** Takes a scope, and whatever was left open inside it, off this thread. Does nothing if it is not on it. */
    public static void leave(@Nullable Object[] thread, SpanScope scope) {
        for (SpanScope open = top(thread); open != null && open.depth >= scope.depth; open = open.outer) {
            if (open == scope) {
                setTop(thread, skipEnded(scope.previous()));
                return;
            }
        }
    }

    /** The nearest scope that is still open. An ended span must not return to a thread, which may then keep it for ever. */
    public static @Nullable SpanScope skipEnded(@Nullable SpanScope top) {
        SpanScope scope = top;
        while (scope != null && scope.isEnded()) {
            scope = scope.previous();
        }
        return scope;
    }

    /** Takes ended spans off a thread. Another thread may call this: a span that the owner starts meanwhile stays. */
    public static void dropEnded(@Nullable Object[] thread) {
        SpanScope top = top(thread);
        if (top != null && top.isEnded()) {
            SLOT.compareAndSet(thread, SCOPE, top, skipEnded(top));
        }
    }

    /** Notes the thread's name, and returns whether it is a new one. */
    @SuppressWarnings("ReferenceEquality") // A thread keeps returning the same string until it is renamed.
    public static boolean renamed(@Nullable Object[] thread, String name) {
        boolean renamed = thread[ANNOUNCED_NAME] != name;
        if (renamed) {
            thread[ANNOUNCED_NAME] = name;
        }
        return renamed;
    }

    private static @Nullable SpanScope settle(@Nullable Object[] thread, SpanScope top) {
        SpanScope scope = skipEnded(top);
        if (scope != null) {
            scope.settle();
        }
        if (scope != top) {
            setTop(thread, scope);
        }
        return scope instanceof TaskScope task && task.hasExpired() ? TaskScope.enterNoSpan(thread) : scope;
    }

    private static @Nullable Object[] create() {
        // Virtual threads come in hundreds of thousands, and few of them run at once, so there the padding would be
        // waste.
        boolean virtual = Thread.currentThread().getClass().getName().equals("java.lang.VirtualThread");
        int[] numbers = new int[virtual ? JOINED_REGISTRY + 1 : PADDED_LENGTH];
        numbers[THREAD_ID] = (int) Thread.currentThread().getId();
        numbers[SAMPLER] = numbers[THREAD_ID];
        @Nullable Object[] state = new Object[virtual ? ANNOUNCED_NAME + 1 : PADDED_LENGTH];
        state[NUMBERS] = numbers;
        return state;
    }
}
