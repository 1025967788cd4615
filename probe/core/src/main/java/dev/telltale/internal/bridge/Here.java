package dev.telltale.internal.bridge;

import dev.telltale.internal.context.Link;
import dev.telltale.internal.context.Scope;
import dev.telltale.internal.context.ThreadState;
import org.jspecify.annotations.Nullable;

/** Where the calling thread is among spans, for code that keeps it in step with another tracer. */
public final class Here {
    private Here() {}

    public static @Nullable Scope scope() {
        return ThreadState.current(ThreadState.get());
    }

    /** Whether the current span is this one, or lies below it as far as this thread can tell. */
    public static boolean isInside(long spanId) {
        Scope scope = scope();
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
    public static @Nullable Scope find(@Nullable Scope from, long spanId) {
        Scope scope = from;
        while (scope != null && scope.id() != spanId) {
            scope = scope.outer();
        }
        return scope;
    }

    /** As {@link Link#enter}, but a link with no token keeps the thread's. */
    public static Link enter(Link link) {
        return link.inside(scope()).enter();
    }
}
