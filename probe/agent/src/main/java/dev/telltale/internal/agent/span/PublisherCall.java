package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.hook.ResultReplacingHook;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.agent.reactive.OpenWork;
import dev.telltale.internal.agent.reactive.ReactiveScopes;
import dev.telltale.internal.agent.reactive.Relays;
import dev.telltale.internal.agent.reactive.SubscriptionObserver;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.span.LiveSpan;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A call of a method that returns a {@code Mono} or {@code Flux}. Its duration is the call itself, and the time from the
 * subscription to the end. A publisher does nothing between the two, so that time is left out.
 */
final class PublisherCall extends SubscriptionObserver implements OpenCall, ResultReplacingHook {
    /** These hold their outcome already, and their subscription does no work. */
    private static final Pattern FINISHED = Pattern.compile("reactor\\.core\\.publisher\\.(Mono|Flux)(Just|Empty)");

    private static final ClassValue<Boolean> IS_FINISHED = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return FINISHED.matcher(type.getName()).matches();
        }
    };

    private static final ClassValue<Boolean> IS_SCALAR = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return Arrays.stream(type.getInterfaces())
                    .anyMatch(marker -> marker.getSimpleName().equals("ScalarCallable"));
        }
    };

    /** How long a publisher may wait for its subscriber: where the end of the caller's span is unknown, and at most. */
    private static final long SHORT_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final long LONG_WAIT_NANOS = TimeUnit.SECONDS.toNanos(60);

    private final MethodSite site;
    private final LiveSpan span;
    private final @Nullable OpenCall caller;
    private final int depthLeft;
    private final @Nullable ProxyCall proxyCall;
    private final long[] scope;
    private final AtomicBoolean ended = new AtomicBoolean();

    /** Holds this call from its return until a subscriber or the timer takes it. */
    private final AtomicReference<@Nullable PublisherCall> waiting = new AtomicReference<>();

    private boolean mono;
    private long returnedNanos;
    private long subscribedNanos;
    private long deliveringSinceNanos;

    PublisherCall(MethodSite site, @Nullable OpenCall caller, int depthLeft, @Nullable Object args) {
        this.site = site;
        this.caller = caller;
        this.depthLeft = depthLeft;
        this.proxyCall = site.newProxyCall();
        LiveSpan unstarted = site.handle().newSpan();
        this.span = (args == null ? unstarted : unstarted.with("args", CapturedValue.of(args))).start();
        this.scope = ReactiveScopes.open(span);
    }

    /** For a subscription that has a span of its own. */
    PublisherCall(MethodSite site, LiveSpan span, boolean mono) {
        this.site = site;
        this.caller = null;
        this.depthLeft = 0;
        this.proxyCall = site.newProxyCall();
        this.span = span;
        this.scope = ReactiveScopes.open(span);
        this.mono = mono;
        this.returnedNanos = span.startNanos();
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
        thread[ThreadHookState.CALLER] = caller;
        if (error == null && result != null) {
            span.with("incomplete", "its publisher is not timed");
        }
        span.endAt(error, System.nanoTime());
    }

    @Override
    public void exitAndEndWith(@Nullable Object[] thread, CompletionStage<?> stage) {
        exit(thread, stage, null);
    }

    @Override
    public @Nullable Object replace(@Nullable Object[] thread, @Nullable Object publisher) throws Exception {
        returnedNanos = System.nanoTime();
        thread[ThreadHookState.CALLER] = caller;
        span.leaveThread();
        if (publisher instanceof Callable<?> value && IS_FINISHED.get(publisher.getClass())) {
            if (site.wantsResult()) {
                span.with("result", value.call());
            }
            span.endAt(null, returnedNanos);
            return publisher;
        }
        Object relay = publisher == null ? null : wrap(publisher);
        if (relay == null) {
            exit(thread, publisher, null);
            return publisher;
        }
        return relay;
    }

    private @Nullable Object wrap(Object publisher) {
        mono = Relays.isMono(publisher);
        AtomicInteger count = IS_SCALAR.get(publisher.getClass()) ? null : new AtomicInteger();
        Object relay = site.publisherCalls().wrap(publisher, PublisherCalls.note(waiting, count, mono));
        waiting.set(this);
        return relay != null && OpenWork.add(this) ? relay : null;
    }

    /** Returns null if the subscriber is in another trace, whose work must not become part of this one. */
    @Nullable
    Object @Nullable [] subscribed(long[] outer) {
        if (ReactiveScopes.isInSpan(outer) && !ReactiveScopes.isSameTrace(outer, scope)) {
            endUnsubscribed();
            return null;
        }
        subscribedNanos = System.nanoTime();
        span.postponeStart(subscribedNanos - returnedNanos);
        if (proxyCall != null && !proxyCall.hasArrived()) {
            ReactiveScopes.awaitMethod(scope, site.method.span());
        }
        return observe(outer, scope);
    }

    @Override
    protected void next(@Nullable Object value) {
        if (mono) {
            end(null, site.wantsResult() ? "result" : null, value);
        } else {
            deliveringSinceNanos = System.nanoTime();
        }
    }

    /** While its subscriber handles a value, the span is open but does not wait. */
    @Override
    protected void delivered() {
        ReactiveScopes.addBusyTime(scope, System.nanoTime() - deliveringSinceNanos);
    }

    @Override
    protected void terminated(@Nullable Throwable error) {
        end(error, null, null);
    }

    @Override
    protected void cancelled() {
        end(null, "cancelled", true);
    }

    @Override
    protected void cutShort(String reason) {
        if (waiting.getAndSet(null) != null) {
            endUnsubscribed();
        } else {
            end(null, "incomplete", reason);
        }
    }

    @Override
    public void inspect(long nowNanos) {
        super.inspect(nowNanos);
        if (waiting.get() != null) {
            Boolean callerEnded = ReactiveScopes.hasEnded(span.outer());
            long patienceNanos = callerEnded == null ? SHORT_WAIT_NANOS : callerEnded ? 0 : LONG_WAIT_NANOS;
            if (nowNanos - returnedNanos > patienceNanos && waiting.getAndSet(null) != null) {
                endUnsubscribed();
            }
        }
    }

    private void endUnsubscribed() {
        if (markEnded()) {
            span.with("subscribed", false).endAt(null, returnedNanos);
        }
    }

    private void end(@Nullable Throwable error, @Nullable String key, @Nullable Object value) {
        long endNanos = System.nanoTime();
        if (markEnded()) {
            if (key != null) {
                span.with(key, value);
            }
            ReactiveScopes.measureAsyncTime(span, scope, subscribedNanos, endNanos);
            span.endAt(error, endNanos);
        }
    }

    private boolean markEnded() {
        boolean first = !ended.getAndSet(true);
        if (first) {
            stopObserving();
            ReactiveScopes.end(scope);
        }
        return first;
    }
}
