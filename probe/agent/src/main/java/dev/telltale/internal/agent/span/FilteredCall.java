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
 * A call that is sent only if its outcome passes a filter. It holds the calls that were followed beneath it until then.
 * Once any other span or event lies inside it, it is sent regardless, or that one would lose its place in the tree.
 */
final class FilteredCall extends SpanScope implements TracedCall {
    /** Past this many held calls it is sent regardless, so that memory stays bounded and nothing is lost. */
    private static final int MAX_HELD = 2_000;

    private final MethodSite site;
    private final @Nullable TracedCall caller;
    private final int depthLeft;
    private final @Nullable Object args;
    /** The undecided call whose fate this one shares. */
    private final @Nullable FilteredCall holder;

    private final @Nullable Object[] context = ThreadState.get();
    private final @Nullable ProxyCall proxyCall;
    private final long startNanos;
    private @Nullable Object self;
    private @Nullable LiveSpan span;
    private @Nullable List<Ended> held;
    private int heldBeneath;
    private volatile boolean leftFirstThread;
    private volatile boolean mustSend;

    private record Ended(
            FilteredCall call,
            @Nullable Object result,
            @Nullable Throwable error,
            long endNanos) {}

    FilteredCall(
            MethodSite site,
            @Nullable TracedCall caller,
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
        // Asking for the current scope would announce an enclosing filtered call.
        nestIn(ThreadState.top(context) instanceof FilteredCall filtered ? filtered : ThreadState.current(context));
        id = newId();
        flags = UNSETTLED;
        startNanos = System.nanoTime();
        ThreadState.setTop(context, this);
    }

    boolean isAnnounced() {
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
            announce();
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
            decide(result, error);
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
        StageCallbacks.whenDone(stage, (later, value, failure) -> decide(value, failure));
    }

    private void leaveThread(@Nullable Object[] thread) {
        thread[ThreadHookState.CALLER] = caller;
        ThreadState.leave(context, this);
    }

    private void decide(@Nullable Object returned, @Nullable Throwable error) {
        long endNanos = System.nanoTime();
        Object result = site.wantsResult() ? returned : null;
        if (span != null
                || mustSend
                || (holder != null && holder.isAnnounced())
                || site.wants(
                        self, new CallOutcome(site.method.span(), this, endNanos - startNanos, args, result, error))) {
            end(result, error, endNanos);
        } else if (holder != null) {
            self = null;
            holder.hold(new Ended(this, result == null ? null : CapturedValue.of(result), error, endNanos));
        }
    }

    private void hold(Ended ended) {
        if (held == null) {
            held = new ArrayList<>();
        }
        held.add(ended);
        heldBeneath += 1 + ended.call().heldBeneath;
        if (heldBeneath > MAX_HELD) {
            announce();
        }
    }

    private void end(@Nullable Object result, @Nullable Throwable error, long endNanos) {
        LiveSpan announced = span != null ? span : announce();
        if (error == null && site.wantsResult()) {
            announced.with("result", result);
        }
        announced.endAt(error, endNanos);
    }

    /** Announces the undecided calls around this one too, outermost first and without recursion, as they may be many. */
    private LiveSpan announce() {
        List<FilteredCall> around = new ArrayList<>();
        flags = (byte) (flags & ~UNSETTLED);
        for (SpanScope at = outer;
                at instanceof FilteredCall filtered && (filtered.flags & UNSETTLED) != 0;
                at = filtered.outer) {
            filtered.flags = (byte) (filtered.flags & ~UNSETTLED);
            around.add(filtered);
        }
        for (int i = around.size() - 1; i >= 0; i--) {
            around.get(i).start();
        }
        return start();
    }

    private LiveSpan start() {
        LiveSpan unstarted = site.handle().newSpan().identify(id).link(SpanLink.to(outer));
        LiveSpan started = (args == null ? unstarted : unstarted.with("args", args)).startAsyncAt(startNanos);
        span = started;
        List<Ended> beneath = held == null ? List.of() : held;
        held = null;
        for (Ended ended : beneath) {
            ended.call().end(ended.result(), ended.error(), ended.endNanos());
        }
        return started;
    }
}
