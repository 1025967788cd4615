package dev.telltale.internal.agent.start.relay;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable;
import reactor.core.Scannable;
import reactor.util.context.Context;

/**
 * Passes every signal on unchanged, fusion included. Values and the end go to the subscriber in the subscriber's own scope,
 * whichever thread or request they come from. Requests and cancellation go to the publisher in the publisher's scope.
 */
class RelaySubscriber<T> implements CoreSubscriber<T>, Fuseable.QueueSubscription<T>, Scannable {
    private final CoreSubscriber<? super T> actual;
    private final RelayFactory factory;
    private final long[] outer;
    private final long[] inner;
    private final @Nullable AtomicReference<?> observer;
    private @Nullable Subscription subscription;
    private int fusion = Fuseable.NONE;

    /** A route has the subscriber's scope, the publisher's scope, and a reference to the observer or null. */
    RelaySubscriber(CoreSubscriber<? super T> actual, @Nullable Object[] route, RelayFactory factory) {
        this.actual = actual;
        this.factory = factory;
        this.outer = (long[]) Objects.requireNonNull(route[0]);
        this.inner = inner(route);
        this.observer = observer(route);
    }

    static <T> RelaySubscriber<T> of(CoreSubscriber<? super T> actual, @Nullable Object[] route, RelayFactory factory) {
        return actual instanceof Fuseable.ConditionalSubscriber<? super T> conditional
                ? new Conditional<>(conditional, route, factory)
                : new RelaySubscriber<>(actual, route, factory);
    }

    static long[] inner(@Nullable Object[] route) {
        return (long[]) Objects.requireNonNull(route[1]);
    }

    static @Nullable AtomicReference<?> observer(@Nullable Object[] route) {
        return (AtomicReference<?>) route[2];
    }

    @SuppressWarnings("unchecked")
    static void tell(@Nullable AtomicReference<?> observer, @Nullable Object value, long signal) {
        Object agent = observer == null ? null : observer.get();
        if (agent != null) {
            ((ObjLongConsumer<@Nullable Object>) agent).accept(value, signal);
        }
    }

    final void tell(@Nullable Object value, long signal) {
        tell(observer, value, signal);
    }

    final @Nullable Runnable enterSubscribersScope() {
        return factory.enter(outer);
    }

    @Override
    public final void onSubscribe(Subscription given) {
        boolean first = subscription == null;
        if (first) {
            subscription = given;
        }
        Runnable exit = enterSubscribersScope();
        try {
            actual.onSubscribe(first ? this : given);
        } finally {
            RelayFactory.leave(exit);
        }
    }

    /** With fusion, this only says that there is something to poll. */
    @Override
    public final void onNext(T value) {
        boolean observed = fusion == Fuseable.NONE;
        if (observed) {
            tell(value, RelaySignal.NEXT);
        }
        Runnable exit = enterSubscribersScope();
        try {
            actual.onNext(value);
        } finally {
            RelayFactory.leave(exit);
            if (observed) {
                tell(null, RelaySignal.DELIVERED);
            }
        }
    }

    @Override
    public final void onError(Throwable error) {
        tell(error, RelaySignal.TERMINATED);
        Runnable exit = enterSubscribersScope();
        try {
            actual.onError(error);
        } finally {
            RelayFactory.leave(exit);
        }
    }

    @Override
    public final void onComplete() {
        tell(null, RelaySignal.TERMINATED);
        Runnable exit = enterSubscribersScope();
        try {
            actual.onComplete();
        } finally {
            RelayFactory.leave(exit);
        }
    }

    @Override
    public final void request(long count) {
        if (count > 0) {
            tell(null, count);
        }
        Runnable exit = factory.enter(inner);
        try {
            Objects.requireNonNull(subscription).request(count);
        } finally {
            RelayFactory.leave(exit);
        }
    }

    /** The observer hears of it last, so that the spans inside this one end first. */
    @Override
    public final void cancel() {
        Runnable exit = factory.enter(inner);
        try {
            Objects.requireNonNull(subscription).cancel();
        } finally {
            RelayFactory.leave(exit);
            tell(null, RelaySignal.CANCELLED);
        }
    }

    @Override
    public final int requestFusion(int mode) {
        fusion =
                subscription instanceof Fuseable.QueueSubscription<?> queue ? queue.requestFusion(mode) : Fuseable.NONE;
        return fusion;
    }

    @Override
    @SuppressWarnings("unchecked")
    public final @Nullable T poll() {
        if (!(subscription instanceof Fuseable.QueueSubscription<?> queue)) {
            return null;
        } else if (fusion == Fuseable.SYNC) {
            tell(null, 1);
        }
        Runnable exit = factory.enter(inner);
        try {
            T value = (T) queue.poll();
            if (value != null) {
                tell(value, RelaySignal.NEXT);
                tell(null, RelaySignal.DELIVERED);
            } else if (fusion == Fuseable.SYNC) {
                tell(null, RelaySignal.TERMINATED);
            }
            return value;
        } catch (RuntimeException | Error thrown) {
            tell(thrown, RelaySignal.TERMINATED);
            throw thrown;
        } finally {
            RelayFactory.leave(exit);
        }
    }

    /** A subscriber may find the end of a synchronous source here, and then polls no more. */
    @Override
    public final boolean isEmpty() {
        boolean empty = !(subscription instanceof Fuseable.QueueSubscription<?> queue) || queue.isEmpty();
        if (empty && fusion == Fuseable.SYNC) {
            tell(null, RelaySignal.TERMINATED);
        }
        return empty;
    }

    @Override
    public final int size() {
        return subscription instanceof Fuseable.QueueSubscription<?> queue ? queue.size() : 0;
    }

    @Override
    public final void clear() {
        if (subscription instanceof Fuseable.QueueSubscription<?> queue) {
            queue.clear();
        }
    }

    @Override
    public final Context currentContext() {
        return actual.currentContext();
    }

    @Override
    @SuppressWarnings("rawtypes") // Reactor declares it so.
    public final @Nullable Object scanUnsafe(Attr key) {
        if (key.equals(Attr.PARENT)) {
            return subscription;
        }
        return key.equals(Attr.ACTUAL) ? actual : RelaySource.scan(actual, key);
    }

    /** For a subscriber that can refuse a value without a new request. */
    static final class Conditional<T> extends RelaySubscriber<T> implements Fuseable.ConditionalSubscriber<T> {
        private final Fuseable.ConditionalSubscriber<? super T> conditional;

        Conditional(Fuseable.ConditionalSubscriber<? super T> actual, @Nullable Object[] route, RelayFactory factory) {
            super(actual, route, factory);
            this.conditional = actual;
        }

        @Override
        public boolean tryOnNext(T value) {
            tell(value, RelaySignal.NEXT);
            Runnable exit = enterSubscribersScope();
            boolean taken = true;
            try {
                taken = conditional.tryOnNext(value);
                return taken;
            } finally {
                RelayFactory.leave(exit);
                if (!taken) {
                    tell(null, 1);
                }
                tell(null, RelaySignal.DELIVERED);
            }
        }
    }
}
