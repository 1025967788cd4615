package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import org.jspecify.annotations.Nullable;

/**
 * The span in which a coroutine was launched.
 *
 * @param heldBack that span's call, if a filter has yet to decide whether it is sent
 */
record CoroutineLaunch(
        SpanLink link,
        @Nullable CoroutineLease lease,
        @Nullable FilteredCall heldBack) implements CoroutineParent {
    @Override
    public @Nullable SpanScope root() {
        return link.localRoot();
    }

    @Override
    public ExitHook enter(@Nullable Object[] thread) {
        if (lease != null && !lease.allowsRun()) {
            return NONE.enter(thread);
        }
        SpanScope top = ThreadState.top(ThreadState.get());
        if (heldBack != null && !heldBack.isStartSent()) {
            // Only the thread that is inside the call may have it sent.
            return top != null && top.id() == link.id() ? (same, result, error) -> {} : NONE.enter(thread);
        }
        boolean inside = top != null && top.id() == link.id();
        return enter(thread, link, inside ? (OpenCall) thread[ThreadHookState.CALLER] : null);
    }
}
