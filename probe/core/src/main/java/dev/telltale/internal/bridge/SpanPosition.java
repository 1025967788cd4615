package dev.telltale.internal.bridge;

import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import org.jspecify.annotations.Nullable;

/** Reads and changes the calling thread's current span, for code that keeps it in step with another tracer. */
public final class SpanPosition {
    private SpanPosition() {}

    public static @Nullable SpanScope scope() {
        return ThreadState.current(ThreadState.get());
    }

    /**
     * Whether the current span is this one or one of its descendants. Only ancestors that this thread knows are
     * checked.
     */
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
     * The first scope with this id, searching outwards from the given one. Scopes outside a link belong to the thread's
     * earlier work, so ancestors must be found by id.
     */
    public static @Nullable SpanScope find(@Nullable SpanScope from, long spanId) {
        SpanScope scope = from;
        while (scope != null && scope.id() != spanId) {
            scope = scope.outer();
        }
        return scope;
    }

    /** As {@link SpanLink#enter}, but if the link has no token, the thread keeps its current token. */
    public static SpanLink enter(SpanLink link) {
        return link.inside(scope()).enter();
    }
}
