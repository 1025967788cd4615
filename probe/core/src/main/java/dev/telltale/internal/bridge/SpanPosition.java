package dev.telltale.internal.bridge;

import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import org.jspecify.annotations.Nullable;

/** Where the calling thread is among spans, for code that keeps it in step with another tracer. */
public final class SpanPosition {
    private SpanPosition() {}

    public static @Nullable SpanScope scope() {
        return ThreadState.current(ThreadState.get());
    }

    /** Whether the current span is this one, or lies below it as far as this thread can tell. */
    public static boolean isInside(long spanId) {
        SpanScope scope = scope();
        for (long id = scope == null ? 0 : scope.id(); id != 0; ) {
            if (id == spanId) {
                return true;
            }
            scope = find(scope, id);
            id = scope == null ? 0 : scope.parentId();
        }
        return false;
    }

    /**
     * The first scope with this id, from the given one outwards. What lies beyond a link is whatever its thread was
     * doing before, so only ids tell which of those scopes are ancestors.
     */
    public static @Nullable SpanScope find(@Nullable SpanScope from, long spanId) {
        SpanScope scope = from;
        while (scope != null && scope.id() != spanId) {
            scope = scope.outer();
        }
        return scope;
    }

    /** As {@link SpanLink#enter}, but a link with no token keeps the thread's. */
    public static SpanLink enter(SpanLink link) {
        return link.inside(scope()).enter();
    }
}
