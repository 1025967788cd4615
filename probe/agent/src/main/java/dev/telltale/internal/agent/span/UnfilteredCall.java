package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.hook.StageCallbacks;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.span.LiveSpan;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A call that is always sent, as an ordinary span. */
final class UnfilteredCall implements OpenCall {
    private final MethodSite site;
    private final @Nullable OpenCall caller;
    private final int depthLeft;
    private final LiveSpan span;
    private final @Nullable ProxyCall proxyCall;

    UnfilteredCall(MethodSite site, @Nullable OpenCall caller, int depthLeft, @Nullable Object args) {
        this.site = site;
        this.caller = caller;
        this.depthLeft = depthLeft;
        this.proxyCall = site.newProxyCall();
        LiveSpan unstarted = site.handle().newSpan();
        // Copied now: a failed span sends its fields again at its end, and the method may change its arguments.
        this.span = (args == null ? unstarted : unstarted.with("args", CapturedValue.of(args))).start();
    }

    @Override
    public int depthLeft() {
        return depthLeft;
    }

    @Override
    public @Nullable ProxyCall proxyCall() {
        return proxyCall;
    }

    @Override
    public SpanScope scope() {
        return span;
    }

    @Override
    public void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error) {
        if (site.method.async() && result instanceof CompletionStage<?> stage) {
            exitAndEndWith(thread, stage);
        } else {
            thread[ThreadHookState.CALLER] = caller;
            end(result, error);
        }
    }

    @Override
    public void exitAndEndWith(@Nullable Object[] thread, CompletionStage<?> stage) {
        thread[ThreadHookState.CALLER] = caller;
        span.leaveThread();
        StageCallbacks.whenDone(stage, (later, value, failure) -> end(value, failure));
    }

    private void end(@Nullable Object result, @Nullable Throwable error) {
        long endNanos = System.nanoTime();
        if (error == null && site.wantsResult()) {
            span.with("result", result);
        }
        span.endAt(error, endNanos);
    }
}
