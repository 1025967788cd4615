package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.StageCallbacks;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.span.LiveSpan;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A call that is wanted whatever its outcome: an ordinary span. */
final class UnfilteredCall implements ParentCall, ExitHook {
    private final MethodSite site;
    private final @Nullable ParentCall caller;
    private final int depthLeft;
    private final LiveSpan span;
    private final @Nullable ProxyCall relay;

    UnfilteredCall(MethodSite site, @Nullable ParentCall caller, int depthLeft, @Nullable Object args) {
        this.site = site;
        this.caller = caller;
        this.depthLeft = depthLeft;
        this.relay = site.relay();
        LiveSpan unstarted = site.handle().newSpan();
        // A failed span repeats its fields at its end, by when the method may have changed its arguments.
        this.span = (args == null ? unstarted : unstarted.with("args", CapturedValue.of(args))).start();
    }

    @Override
    public int depthLeft() {
        return depthLeft;
    }

    @Override
    public @Nullable ProxyCall relay() {
        return relay;
    }

    @Override
    public void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error) {
        thread[ThreadHookState.CALLER] = caller;
        if (site.method.async() && result instanceof CompletionStage<?> stage) {
            span.leaveThread();
            StageCallbacks.whenDone(stage, (later, value, failure) -> end(value, failure));
        } else {
            end(result, error);
        }
    }

    private void end(@Nullable Object result, @Nullable Throwable error) {
        long endNanos = System.nanoTime();
        if (error == null && site.wantsResult()) {
            span.with("result", result);
        }
        span.endAt(error, endNanos);
    }
}
