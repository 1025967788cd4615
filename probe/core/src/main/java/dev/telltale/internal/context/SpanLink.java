package dev.telltale.internal.context;

import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Stands for a span of another thread or program, or for no span. It copies the ids and holds only the trace's root, so a
 * task that keeps submitting itself does not build an endless chain.
 */
public sealed class SpanLink extends SpanScope permits TaskScope {
    private static final SpanLink NOWHERE = new SpanLink(0, 0, 0, 0, false, true, null);

    final long high;
    final long low;
    final boolean sampled;
    final @Nullable Object token;
    private final long parentId;
    private final boolean remote;
    private String prefix = "";
    /** Its end tells when work on other threads is late. It is cleared on exit, so that traces do not hold each other. */
    @Nullable
    SpanScope root;

    private SpanLink(
            long id, long parentId, long high, long low, boolean remote, boolean sampled, @Nullable Object token) {
        this.id = id;
        this.parentId = parentId;
        this.high = high;
        this.low = low;
        this.remote = remote;
        this.sampled = sampled;
        this.token = token;
    }

    SpanLink(SpanScope scope, @Nullable SpanScope root) {
        SpanLink nearest = scope.nearestLink();
        this.id = scope.id();
        this.parentId = scope.parentId();
        this.high = id != 0 ? scope.traceHigh() : 0;
        this.low = id != 0 ? scope.traceLow() : 0;
        this.remote = scope instanceof SpanLink link && link.remote;
        this.sampled = nearest == null || nearest.sampled;
        this.token = nearest == null ? null : nearest.token;
        this.prefix = scope.prefix();
        this.root = root;
    }

    /** A link to what is current on this thread. */
    public static SpanLink capture() {
        return to(ThreadState.current(ThreadState.get()));
    }

    public static SpanLink to(@Nullable SpanScope scope) {
        return scope == null ? NOWHERE : new SpanLink(scope, scope.localRoot());
    }

    /**
     * A link to a span that is known by its ids. With span id 0, it makes a span the root of the given trace.
     *
     * @param remote whether the span belongs to another program
     */
    public static SpanLink to(long traceHigh, long traceLow, long spanId, boolean remote, boolean sampled) {
        return new SpanLink(spanId, 0, traceHigh, traceLow, remote, sampled, null);
    }

    /** The same link with a value that {@link SpanScope#token} gives to all work inside it. */
    public SpanLink withToken(@Nullable Object newToken) {
        SpanLink copy = new SpanLink(id, parentId, high, low, remote, sampled, newToken);
        copy.prefix = prefix;
        copy.root = root;
        return copy;
    }

    /** A copy that sits inside a thread's scope, so that one link can serve several threads at once. */
    public SpanLink inside(@Nullable SpanScope enclosing) {
        SpanLink copy = withToken(token != null || enclosing == null ? token : enclosing.token());
        copy.nestIn(enclosing);
        return copy;
    }

    /** Makes the linked span current on this thread, until {@link #exit} of the result on the same thread. */
    public SpanLink enter() {
        @Nullable Object[] thread = ThreadState.get();
        SpanLink entered = withToken(token);
        entered.nestIn(ThreadState.top(thread));
        ThreadState.setTop(thread, entered);
        if (id != 0) {
            ThreadRegistry.joinOnce(thread);
        }
        return entered;
    }

    /** Undoes {@link #enter}. */
    public void exit() {
        ThreadState.leave(ThreadState.get(), this);
        root = null;
    }

    public Runnable wrap(Runnable task) {
        Objects.requireNonNull(task);
        return () -> {
            SpanLink entered = enter();
            try {
                task.run();
            } finally {
                entered.exit();
            }
        };
    }

    public <T> Callable<T> wrap(Callable<T> task) {
        Objects.requireNonNull(task);
        return () -> {
            SpanLink entered = enter();
            try {
                return task.call();
            } finally {
                entered.exit();
            }
        };
    }

    @Override
    public long parentId() {
        return parentId;
    }

    @Override
    public String prefix() {
        return prefix;
    }

    public boolean isRemote() {
        return remote;
    }

    /** Whether the trace's id cannot be worked out from this program's salt and the root span. */
    public boolean hasForeignTrace() {
        return hasTrace() && (remote || high != TRACE_SALT);
    }

    boolean hasTrace() {
        return (high | low) != 0;
    }
}
