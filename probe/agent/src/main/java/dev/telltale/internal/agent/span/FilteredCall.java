package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.hook.StageCallbacks;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.span.LiveSpan;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * A call that is sent only if its outcome passes a filter. Until then it holds back the callees that were followed.
 * If any other span or event starts inside it, it is always sent, because that one needs its parent.
 */
final class FilteredCall extends SpanScope implements OpenCall {
    /** With more held calls than this it is always sent, so that memory stays bounded and nothing is lost. */
    private static final int MAX_HELD = 2_000;

    private final MethodSite site;
    private final @Nullable OpenCall caller;
    private final int depthLeft;
    private final @Nullable Object args;
    /** The caller that holds this call back. If the caller is sent, so is this call. */
    private final @Nullable FilteredCall holder;

    private final @Nullable Object[] context = ThreadState.get();
    private final @Nullable ProxyCall proxyCall;
    private final long startNanos;
    private @Nullable Object self;
    private @Nullable LiveSpan span;
    private @Nullable List<HeldCall> held;
    private int heldCount;
    private volatile boolean leftFirstThread;
    private volatile boolean mustSend;

    private record HeldCall(
            FilteredCall call,
            @Nullable Object result,
            @Nullable Throwable error,
            long endNanos) {}

    FilteredCall(
            MethodSite site,
            @Nullable OpenCall caller,
            int depthLeft,
            @Nullable Object args,
            @Nullable Object self,
            @Nullable FilteredCall holder) {
        this.site = site;
        this.caller = caller;
        this.depthLeft = depthLeft;
        this.args = args;
        this.self = self;
        this.holder = holder;
        this.proxyCall = site.newProxyCall();
        // Asking for the current scope would send an enclosing filtered call.
        nestIn(ThreadState.top(context) instanceof FilteredCall filtered ? filtered : ThreadState.current(context));
        id = newId();
        flags = UNSETTLED;
        startNanos = System.nanoTime();
        ThreadState.setTop(context, this);
    }

    boolean isStartSent() {
        return span != null;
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
    public void settle() {
        if ((flags & UNSETTLED) != 0) {
            sendStart();
        }
    }

    /** As {@link #settle}, from the thread that resumed a suspended call. The first thread may still be leaving it. */
    void sendAfterResume() {
        if (leftFirstThread) {
            settle();
        } else {
            mustSend = true;
        }
    }

    @Override
    public SpanScope scope() {
        return this;
    }

    @Override
    public void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error) {
        if (site.method.async() && result instanceof CompletionStage<?> stage) {
            exitAndEndWith(thread, stage);
        } else {
            leaveThread(thread);
            applyFilter(result, error);
        }
    }

    @Override
    public void exitAndEndWith(@Nullable Object[] thread, CompletionStage<?> stage) {
        leaveThread(thread);
        // Another thread will apply the filter, and must not touch the calls that are still open on this one.
        if (outer != null) {
            outer.settle();
        }
        leftFirstThread = true;
        StageCallbacks.whenDone(stage, (later, value, failure) -> applyFilter(value, failure));
    }

    private void leaveThread(@Nullable Object[] thread) {
        thread[ThreadHookState.CALLER] = caller;
        ThreadState.leave(context, this);
    }

    private void applyFilter(@Nullable Object returned, @Nullable Throwable error) {
        long endNanos = System.nanoTime();
        Object result = site.wantsResult() ? returned : null;
        if (span != null
                || mustSend
                || (holder != null && holder.isStartSent())
                || site.wants(
                        self, new CallOutcome(site.method.span(), this, endNanos - startNanos, args, result, error))) {
            end(result, error, endNanos);
        } else if (holder != null) {
            self = null;
            holder.hold(new HeldCall(this, result == null ? null : CapturedValue.of(result), error, endNanos));
        }
    }

    private void hold(HeldCall ended) {
        if (held == null) {
            held = new ArrayList<>();
        }
        held.add(ended);
        heldCount += 1 + ended.call().heldCount;
        if (heldCount > MAX_HELD) {
            sendStart();
        }
    }

    private void end(@Nullable Object result, @Nullable Throwable error, long endNanos) {
        LiveSpan started = span != null ? span : sendStart();
        if (error == null && site.wantsResult()) {
            started.with("result", result);
        }
        started.endAt(error, endNanos);
    }

    /** Sends the start of this call and of the unsent calls around it, outermost first. They may be too many to recurse. */
    private LiveSpan sendStart() {
        List<FilteredCall> enclosing = new ArrayList<>();
        flags = (byte) (flags & ~UNSETTLED);
        for (SpanScope at = outer;
                at instanceof FilteredCall filtered && (filtered.flags & UNSETTLED) != 0;
                at = filtered.outer) {
            filtered.flags = (byte) (filtered.flags & ~UNSETTLED);
            enclosing.add(filtered);
        }
        for (int i = enclosing.size() - 1; i >= 0; i--) {
            enclosing.get(i).start();
        }
        return start();
    }

    private LiveSpan start() {
        LiveSpan unstarted = site.handle().newSpan().identify(id).link(SpanLink.to(outer));
        LiveSpan started = (args == null ? unstarted : unstarted.with("args", args)).startAsyncAt(startNanos);
        span = started;
        List<HeldCall> beneath = held == null ? List.of() : held;
        held = null;
        for (HeldCall ended : beneath) {
            ended.call().end(ended.result(), ended.error(), ended.endNanos());
        }
        return started;
    }
}
