package dev.telltale.internal.context;

import dev.telltale.Span;
import dev.telltale.internal.value.Fields;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Something that a thread can be inside: a span, a hand-emitted pair, or a {@link SpanLink} to a span elsewhere. A thread's
 * scopes form a chain, innermost first. As a {@link Span}, it returns its context and ignores all other calls.
 */
public abstract class SpanScope extends Fields implements Span {
    /** Spans that are never closed would grow the chain for ever, so a span that would be deeper becomes a root. */
    public static final int MAX_DEPTH = 16_384;

    /** The high half of the id of every trace that begins in this program. */
    public static final long TRACE_SALT = newId();

    protected static final int ENDED = 1 << 3;
    /** {@link #settle} must be called before this scope is used. */
    protected static final int UNSETTLED = 1 << 4;
    /** The outer scope is a link that was made for this span alone. */
    protected static final int OWNS_LINK = 1 << 5;

    protected long id;
    protected @Nullable SpanScope outer;
    protected short depth;

    /** Random, so that ids from several programs do not clash and threads share no counter. Never 0. */
    public static long newId() {
        long id = ThreadLocalRandom.current().nextLong();
        return id == 0 ? 1 : id;
    }

    /** 0 where the scope stands for no span. */
    public final long id() {
        return id;
    }

    public long parentId() {
        return outer == null ? 0 : outer.id;
    }

    /** The prefix of the span that this is or stands for; empty if it is unknown. */
    public String prefix() {
        return "";
    }

    /** The first span of this trace in this program, such as the request. Null if it is unknown. */
    public final @Nullable SpanScope localRoot() {
        SpanScope first = null;
        for (SpanScope scope = this; scope != null; scope = scope.outer) {
            if (scope instanceof SpanLink link) {
                SpanScope linked = link.root;
                return linked != null ? linked : first;
            } else if (scope.id != 0) {
                first = scope;
            }
        }
        return first;
    }

    /** How many scopes lie around this one on its thread. */
    public final int depth() {
        return depth;
    }

    public final @Nullable SpanScope outer() {
        return outer;
    }

    public final long traceHigh() {
        return origin() instanceof SpanLink link ? link.high : TRACE_SALT;
    }

    public final long traceLow() {
        SpanScope origin = origin();
        return origin instanceof SpanLink link ? link.low : origin.id;
    }

    public final String traceId() {
        HexFormat hex = HexFormat.of();
        return id == 0 ? "" : hex.toHexDigits(traceHigh()) + hex.toHexDigits(traceLow());
    }

    /** The token of the nearest link, which follows work across threads whether or not any span is on. */
    public final @Nullable Object token() {
        SpanLink link = nearestLink();
        return link == null ? null : link.token;
    }

    @Override
    public final Optional<String> traceparent() {
        if (id == 0) {
            return Optional.empty();
        }
        SpanLink link = nearestLink();
        return Optional.of(TraceParent.format(traceId(), id, link == null || link.sampled));
    }

    /** Puts this inside another scope. */
    protected final void nestIn(@Nullable SpanScope enclosing) {
        boolean fits = enclosing != null && enclosing.depth < MAX_DEPTH;
        outer = fits ? enclosing : null;
        depth = (short) (enclosing != null && fits ? enclosing.depth + 1 : 0);
    }

    /** What was current on the thread before this. */
    protected final @Nullable SpanScope previous() {
        return (flags & OWNS_LINK) != 0 && outer != null ? outer.outer : outer;
    }

    public final boolean isEnded() {
        return (flags & ENDED) != 0;
    }

    final boolean isSettled() {
        return (flags & (ENDED | UNSETTLED)) == 0;
    }

    /** Called before this serves as the current scope, while {@link #UNSETTLED} is set. */
    public void settle() {}

    final @Nullable SpanLink nearestLink() {
        SpanScope scope = this;
        while (scope != null && !(scope instanceof SpanLink)) {
            scope = scope.outer;
        }
        return (SpanLink) scope;
    }

    /** The link that names this scope's trace, else the trace's root span. */
    private SpanScope origin() {
        SpanScope root = this;
        for (SpanScope scope = this; scope != null; scope = scope.outer) {
            if (scope instanceof SpanLink link) {
                return link.hasTrace() ? link : root;
            } else if (scope.id != 0) {
                root = scope;
            }
        }
        return root;
    }

    @Override
    public Span measure(String key, long value) {
        return this;
    }

    @Override
    public Span measure(String key, double value) {
        return this;
    }

    @Override
    public Span with(String key, @Nullable Object value) {
        return this;
    }

    @Override
    public Span with(String key, @Nullable Supplier<? extends @Nullable Object> value) {
        return this;
    }

    @Override
    public Span with(String key, int value) {
        return this;
    }

    @Override
    public Span with(String key, long value) {
        return this;
    }

    @Override
    public Span with(String key, double value) {
        return this;
    }

    @Override
    public Span with(String key, char value) {
        return this;
    }

    @Override
    public void fail(Throwable error) {}

    @Override
    public void close() {}
}
