package dev.telltale.internal.agent.reactive;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.start.ScopedTask;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadRegistry;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.span.LiveSpan;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Carries the current span along with a subscriber or a task. A scope is an array of numbers and no object of ours, because
 * the program may keep it for ever, and it must not keep the agent's class loader alive.
 *
 * <p>All work in one span shares one array. It expires soon after the span has ended, so that a timer or a hot stream that
 * a request has started does not add to that request's trace for ever.
 */
public final class ReactiveScopes {
    /** Stands for no span. */
    @SuppressWarnings("MutablePublicArray") // Only this class writes to a scope.
    public static final long[] NONE = new long[Place.COUNT];

    /** Stands for no span, in a library's own upkeep, whose database calls are not the program's. */
    public static final long[] UPKEEP = asDatabaseCall(new long[Place.COUNT]);

    /** How the program's objects reach {@link #enter}. It is empty once the agent has stopped. */
    static final AtomicReference<@Nullable Function<long[], @Nullable Runnable>> ENTRANCE = new AtomicReference<>();

    /** As long as a console waits for the late children of a trace. */
    private static final long AFTER_END_NANOS = TimeUnit.SECONDS.toNanos(10);

    /** For a span of another thread, whose end cannot be seen from here. */
    private static final long UNKNOWN_END_NANOS = TimeUnit.SECONDS.toNanos(60);

    private static final VarHandle PLACE = MethodHandles.arrayElementVarHandle(long[].class);

    private static final int SAMPLED = 1;
    private static final int IN_DATABASE_CALL = 1 << 1;
    private static final int ENDED = 1 << 2;

    /** Indexes into a scope. */
    private static final class Place {
        static final int SPAN = 0;
        static final int TRACE_HIGH = 1;
        static final int TRACE_LOW = 2;
        static final int FLAGS = 3;

        /** A reading of {@code System.nanoTime()}, or 0 while the span is known to be open. */
        static final int EXPIRY = 4;

        /** The hash of the span's name, while it is a proxy's call that has not reached the real method. */
        static final int AWAITED_METHOD = 5;

        /** A key of {@link AssemblySites}, or 0. */
        static final int SITE = 6;

        /** For how long threads have had this as their innermost scope. */
        static final int BUSY_NANOS = 7;

        static final int COUNT = 8;
    }

    private ReactiveScopes() {}

    /** The scope of a span whose owner will call {@link #end}. */
    public static long[] open(SpanScope span) {
        long[] scope = new long[Place.COUNT];
        scope[Place.SPAN] = span.id();
        scope[Place.TRACE_HIGH] = span.traceHigh();
        scope[Place.TRACE_LOW] = span.traceLow();
        // Only a caller in another program can have said that it does not record the trace.
        boolean sampled = scope[Place.TRACE_HIGH] == SpanScope.TRACE_SALT
                || span.traceparent().orElse("").endsWith("1");
        scope[Place.FLAGS] = sampled ? SAMPLED : 0;
        return scope;
    }

    public static void end(long[] scope) {
        scope[Place.FLAGS] |= ENDED;
        scope[Place.EXPIRY] = (System.nanoTime() + AFTER_END_NANOS) | 1;
    }

    /**
     * Notes on a span for how much of the given time no thread has worked in its scope. Consoles show that part of the self
     * time as an asynchronous wait, and give it to no sample.
     */
    public static void measureAsyncTime(LiveSpan span, long[] scope, long sinceNanos, long nowNanos) {
        updateBusyTime(nowNanos);
        span.measure("async_duration", Math.max(1, nowNanos - sinceNanos - scope[Place.BUSY_NANOS]));
    }

    /** Counts time as no wait of this scope, although the thread was in another. */
    public static void addBusyTime(long[] scope, long nanos) {
        PLACE.getAndAdd(scope, Place.BUSY_NANOS, nanos);
    }

    /** The scope that this thread is in. */
    public static long[] capture() {
        SpanScope current = ThreadState.current(ThreadState.get());
        if (current instanceof EnteredScope entered) {
            return entered.scope;
        } else if (current == null || current.id() == 0) {
            return NONE;
        }
        long[] scope = open(current);
        if (!(current instanceof LiveSpan span && OpenWork.add(new WatchedSpan(span, scope)))) {
            scope[Place.EXPIRY] = (System.nanoTime() + UNKNOWN_END_NANOS) | 1;
        }
        return scope;
    }

    /** Puts this thread into a scope. Returns what takes it out again, or null if it was there already. */
    @SuppressWarnings("ReferenceEquality") // A scope is known by its identity.
    public static @Nullable Runnable enter(long[] wanted) {
        try {
            long expiry = wanted[Place.EXPIRY];
            long[] scope = expiry != 0 && System.nanoTime() - expiry > 0 ? NONE : wanted;
            @Nullable Object[] thread = ThreadState.get();
            SpanScope top = ThreadState.top(thread);
            if (top instanceof EnteredScope entered ? entered.scope == scope : top == null && scope == NONE) {
                return null;
            }
            return new EnteredScope(thread, top, scope);
        } catch (VirtualMachineError exhausted) {
            // The program is short of stack or memory, and goes on in the span that it is in.
            return null;
        }
    }

    /** As {@link #enter}, until the woven method ends. */
    public static @Nullable ExitHook enterUntilExit(long[] scope) {
        return (EnteredScope) enter(scope);
    }

    /** A task that runs in the current scope; outside a span, the task itself. */
    public static Runnable wrap(Runnable task) {
        long[] scope = capture();
        return isInSpan(scope) ? new ScopedTask.OfRunnable(task, scope, ENTRANCE) : task;
    }

    public static <V> Callable<V> wrap(Callable<V> task) {
        long[] scope = capture();
        return isInSpan(scope) ? new ScopedTask.OfCallable<>(task, scope, ENTRANCE) : task;
    }

    public static boolean isInSpan(long[] scope) {
        return scope[Place.SPAN] != 0;
    }

    public static boolean isSameTrace(long[] one, long[] other) {
        return one[Place.TRACE_LOW] == other[Place.TRACE_LOW];
    }

    /** Whether a span that was current on a thread has ended; null if that cannot be known. */
    public static @Nullable Boolean hasEnded(@Nullable SpanScope span) {
        if (span instanceof EnteredScope entered) {
            boolean ended = (entered.scope[Place.FLAGS] & ENDED) != 0;
            return ended || (entered.id() != 0 && entered.scope[Place.EXPIRY] == 0) ? ended : null;
        }
        return span instanceof LiveSpan ? span.isEnded() : null;
    }

    /** Pools, wrappers and drivers are all woven, so a database call inside this scope makes no span of its own. */
    public static long[] asDatabaseCall(long[] scope) {
        scope[Place.FLAGS] |= IN_DATABASE_CALL;
        return scope;
    }

    public static boolean isInDatabaseCall(long[] scope) {
        return (scope[Place.FLAGS] & IN_DATABASE_CALL) != 0;
    }

    /** The scope is a proxy's call, which calls the real method only once it is subscribed to, as a transaction does. */
    public static void awaitMethod(long[] scope, String spanName) {
        scope[Place.AWAITED_METHOD] = spanName.hashCode();
    }

    /** Whether the current scope waits for this method. True at most once, because that method may call itself. */
    public static boolean arrivesAt(String spanName) {
        if (ThreadState.top(ThreadState.get()) instanceof EnteredScope entered
                && entered.scope[Place.AWAITED_METHOD] == spanName.hashCode()) {
            entered.scope[Place.AWAITED_METHOD] = 0;
            return true;
        }
        return false;
    }

    /** A copy that also says where its work was assembled. */
    static long[] withSite(long[] scope, long site) {
        long[] copy = scope.clone();
        copy[Place.SITE] = site;
        copy[Place.BUSY_NANOS] = 0;
        return copy;
    }

    /** Gives the work that has been done in a copy to the scope that it was made from. */
    static void moveBusyTime(long[] copy, long[] original) {
        updateBusyTime(System.nanoTime());
        long nanos = (long) PLACE.getAndSet(copy, Place.BUSY_NANOS, 0L);
        PLACE.getAndAdd(original, Place.BUSY_NANOS, nanos);
    }

    private static void updateBusyTime(long nowNanos) {
        if (ThreadState.top(ThreadState.get()) instanceof EnteredScope innermost) {
            innermost.addBusyTime(nowNanos);
        }
    }

    static long site(long[] scope) {
        return scope[Place.SITE];
    }

    /** A scope on one thread. As a {@link SpanLink} it names the span, and it also remembers the array. */
    private static final class EnteredScope extends SpanScope implements Runnable, ExitHook {
        final long[] scope;
        private final @Nullable EnteredScope interrupted;
        private long sinceNanos = System.nanoTime();

        EnteredScope(@Nullable Object[] thread, @Nullable SpanScope top, long[] scope) {
            this.scope = scope;
            interrupted = top instanceof EnteredScope entered ? entered : null;
            if (interrupted != null) {
                interrupted.addBusyTime(sinceNanos);
            } else {
                // A scheduler's thread may never emit, and the sampler must still see its span.
                ThreadRegistry.join(thread);
            }
            id = scope[Place.SPAN];
            boolean sampled = id == 0 || (scope[Place.FLAGS] & SAMPLED) != 0;
            nestIn(SpanLink.to(scope[Place.TRACE_HIGH], scope[Place.TRACE_LOW], id, false, sampled)
                    .inside(top));
            flags = OWNS_LINK;
            ThreadState.setTop(thread, this);
        }

        @Override
        public long parentId() {
            return 0;
        }

        @Override
        public void run() {
            ThreadState.leave(ThreadState.get(), this);
            addBusyTime(System.nanoTime());
            if (interrupted != null) {
                interrupted.sinceNanos = sinceNanos;
            }
        }

        void addBusyTime(long nowNanos) {
            if (id != 0) {
                PLACE.getAndAdd(scope, Place.BUSY_NANOS, nowNanos - sinceNanos);
            }
            sinceNanos = nowNanos;
        }

        @Override
        public void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error) {
            run();
        }
    }

    /** Ends the scope of a span that does not know about it. */
    private static final class WatchedSpan implements OpenWork.Item {
        private final LiveSpan span;
        private final long[] scope;

        WatchedSpan(LiveSpan span, long[] scope) {
            this.span = span;
            this.scope = scope;
        }

        @Override
        public void inspect(long nowNanos) {
            if (span.isEnded()) {
                abandon();
            }
        }

        @Override
        public void abandon() {
            end(scope);
            OpenWork.remove(this);
        }
    }
}
