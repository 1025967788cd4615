package dev.telltale.internal.agent.reactive;

import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.agent.start.relay.RelaySignal;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Is told of the signals of one subscription, on any thread. The subscription reaches it only through a reference that is
 * cleared when it ends, or when the agent stops.
 */
public abstract class SubscriptionObserver implements ObjLongConsumer<@Nullable Object>, OpenWork.Item {
    private volatile @Nullable Reference<AtomicReference<?>> handedOut;

    /**
     * What a {@link PublisherSite} returns to have the subscription observed.
     *
     * @param outer the subscriber's scope, in which it gets its signals
     * @param inner the scope of the publisher's own work
     */
    public final @Nullable Object[] observe(long[] outer, long[] inner) {
        AtomicReference<?> reference = new AtomicReference<>(this);
        handedOut = new WeakReference<>(reference);
        if (!OpenWork.add(this)) {
            abandon();
        }
        return new @Nullable Object[] {outer, inner, reference};
    }

    /** The subscriber has asked for this many more values. */
    protected void requested(long count) {}

    /** A value is about to be given to the subscriber. A fused source gives null, and has the value polled later. */
    protected void next(@Nullable Object value) throws ReflectiveOperationException {}

    /** The subscriber has taken the value. */
    protected void delivered() {}

    /** The publisher has completed or, with an error, failed. The subscriber hears of it afterwards. */
    protected abstract void terminated(@Nullable Throwable error);

    protected abstract void cancelled();

    /** The end will never be seen. */
    protected abstract void cutShort(String reason);

    /** Where an error in one of the methods above goes. */
    protected void report(Throwable thrown) {
        ThreadHookState.report(thrown);
    }

    /** No more signals are wanted. */
    protected final void stopObserving() {
        Reference<AtomicReference<?>> weak = handedOut;
        AtomicReference<?> reference = weak == null ? null : weak.get();
        if (reference != null) {
            reference.lazySet(null);
        }
        OpenWork.remove(this);
    }

    @Override
    public void inspect(long nowNanos) {
        Reference<AtomicReference<?>> weak = handedOut;
        if (weak != null && weak.refersTo(null)) {
            stopObserving();
            cutShort("dropped without an end");
        }
    }

    @Override
    public final void abandon() {
        stopObserving();
        cutShort("instrumentation switched off");
    }

    /** The signal is one of {@link RelaySignal}, or the size of a request. */
    @Override
    public final void accept(@Nullable Object value, long signal) {
        try {
            if (signal > 0) {
                requested(signal);
            } else if (signal == RelaySignal.DELIVERED) {
                delivered();
            } else {
                runAsHook(value, signal);
            }
        } catch (Throwable thrown) {
            report(thrown);
        }
    }

    /** These signals may end a span, whose handlers must make no spans of their own. */
    private void runAsHook(@Nullable Object value, long signal) throws ReflectiveOperationException {
        @Nullable Object[] thread = ThreadHookState.thread();
        Object busy = thread[ThreadHookState.BUSY];
        thread[ThreadHookState.BUSY] = thread;
        try {
            if (signal == RelaySignal.NEXT) {
                next(value);
            } else if (signal == RelaySignal.CANCELLED) {
                cancelled();
            } else {
                terminated((Throwable) value);
            }
        } finally {
            thread[ThreadHookState.BUSY] = busy;
        }
    }
}
