package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import org.jspecify.annotations.Nullable;

/** What a coroutine's code runs inside: a traced suspend function, or the span in which the coroutine was launched. */
interface CoroutineParent {
    /** Stands for a coroutine that is in no span. */
    CoroutineParent NONE = new CoroutineParent() {
        @Override
        public @Nullable SpanScope root() {
            return null;
        }

        @Override
        public @Nullable CoroutineLease lease() {
            return null;
        }

        @Override
        public ExitHook enter(@Nullable Object[] thread) {
            return enter(thread, SpanLink.to(null), null);
        }
    };

    /** The first span of its trace in this program, or null if that is unknown. */
    @Nullable
    SpanScope root();

    /** Null if something in the trace waits for the coroutine, which then never leaves the trace. */
    @Nullable
    CoroutineLease lease();

    /** Makes it current on the thread until the returned hook runs, and hides what the thread was in. */
    ExitHook enter(@Nullable Object[] thread);

    default ExitHook enter(@Nullable Object[] thread, SpanLink link, @Nullable OpenCall call) {
        Object caller = thread[ThreadHookState.CALLER];
        SpanLink entered = link.enter();
        thread[ThreadHookState.CALLER] = call;
        return (same, result, error) -> {
            thread[ThreadHookState.CALLER] = caller;
            entered.exit();
        };
    }
}
