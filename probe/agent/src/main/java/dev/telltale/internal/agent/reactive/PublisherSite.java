package dev.telltale.internal.agent.reactive;

import dev.telltale.internal.agent.hook.ThreadHookState;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Decides what happens at each subscription to the publishers that it has wrapped. They refer to it weakly, so its owner
 * must keep it. What they hold for it must be of JDK types.
 */
public abstract class PublisherSite implements Function<Object, @Nullable Object @Nullable []> {
    private final Reference<PublisherSite> weak = new WeakReference<>(this);

    /**
     * Runs on the subscribing thread. Returns the result of {@link SubscriptionObserver#observe}, or null
     * to leave the subscription alone.
     */
    protected abstract @Nullable Object @Nullable [] subscribed(Object note, long[] outer);

    /** Where an error in {@link #subscribed} goes. */
    protected void report(Throwable thrown) {
        ThreadHookState.report(thrown);
    }

    /** A publisher that behaves as the given one, or null if it is not of a kind that can be wrapped. */
    public final @Nullable Object wrap(@Nullable Object publisher, Object note) {
        return publisher == null ? null : Relays.publisher(publisher, weak, note);
    }

    /** As {@link #wrap}, or else the publisher itself. */
    public final @Nullable Object wrapIfPossible(@Nullable Object publisher, Object note) {
        Object wrapped = wrap(publisher, note);
        return wrapped != null ? wrapped : publisher;
    }

    @Override
    public final @Nullable Object @Nullable [] apply(Object note) {
        @Nullable Object[] thread = ThreadHookState.thread();
        if (thread[ThreadHookState.BUSY] != null || !OpenWork.accepts()) {
            return null;
        }
        thread[ThreadHookState.BUSY] = thread;
        try {
            return subscribed(note, ReactiveScopes.capture());
        } catch (Throwable thrown) {
            report(thrown);
            return null;
        } finally {
            thread[ThreadHookState.BUSY] = null;
        }
    }
}
