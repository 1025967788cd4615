package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.context.SpanScope;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A call of a traced method that has not ended yet. */
interface OpenCall extends ExitHook {
    /** How many more levels of callees are followed. */
    int depthLeft();

    /** Null unless the method belongs to a proxy. */
    @Nullable
    ProxyCall proxyCall();

    /** The scope that spans inside this call have as their parent. */
    SpanScope scope();

    /** The method has returned, but the call lasts until the stage completes. */
    void exitAndEndWith(@Nullable Object[] thread, CompletionStage<?> stage);
}
