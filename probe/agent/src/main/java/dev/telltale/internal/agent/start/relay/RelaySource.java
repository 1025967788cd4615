package dev.telltale.internal.agent.start.relay;

import java.lang.ref.Reference;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.CorePublisher;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;

/** What {@link RelayMono} and {@link RelayFlux} share. It asks the agent's site what to do with each subscription. */
final class RelaySource {
    private final RelayFactory factory;
    private final Reference<?> site;
    private final Object note;

    RelaySource(RelayFactory factory, Reference<?> site, Object note) {
        this.factory = factory;
        this.site = site;
        this.note = note;
    }

    <T> void subscribe(CorePublisher<T> publisher, CoreSubscriber<? super T> subscriber) {
        @Nullable Object[] route = route();
        if (route == null) {
            publisher.subscribe(subscriber);
            return;
        }
        RelaySubscriber<T> relay = RelaySubscriber.of(subscriber, route, factory);
        Runnable exit = factory.enter(RelaySubscriber.inner(route));
        try {
            publisher.subscribe(relay);
        } catch (RuntimeException | Error thrown) {
            RelaySubscriber.tell(RelaySubscriber.observer(route), thrown, RelaySignal.TERMINATED);
            throw thrown;
        } finally {
            RelayFactory.leave(exit);
        }
    }

    /** Reactor takes the value of a callable publisher without a subscription. */
    <T> @Nullable T call(Callable<@Nullable T> body) throws Exception {
        @Nullable Object[] route = route();
        if (route == null) {
            return body.call();
        }
        AtomicReference<?> observer = RelaySubscriber.observer(route);
        Runnable exit = factory.enter(RelaySubscriber.inner(route));
        try {
            T value = body.call();
            if (value != null) {
                RelaySubscriber.tell(observer, value, RelaySignal.NEXT);
                RelaySubscriber.tell(observer, null, RelaySignal.DELIVERED);
            }
            RelaySubscriber.tell(observer, null, RelaySignal.TERMINATED);
            return value;
        } catch (Exception | Error thrown) {
            RelaySubscriber.tell(observer, thrown, RelaySignal.TERMINATED);
            throw thrown;
        } finally {
            RelayFactory.leave(exit);
        }
    }

    /** As {@link #call}, for a body that declares no exception. What it throws all the same stays as it is. */
    @SuppressWarnings("unchecked")
    <T, X extends Exception> @Nullable T get(Callable<@Nullable T> body) throws X {
        try {
            return call(body);
        } catch (Exception thrown) {
            throw (X) thrown;
        }
    }

    /** A relay answers as what it wraps, so that names, tags and Reactor's own checks pass through it. */
    static @Nullable Object scan(Object wrapped, Scannable.Attr<?> key) {
        return wrapped instanceof Scannable scannable ? scannable.scanUnsafe(key) : null;
    }

    @SuppressWarnings("unchecked")
    private @Nullable Object @Nullable [] route() {
        Function<Object, @Nullable Object @Nullable []> agent =
                (Function<Object, @Nullable Object @Nullable []>) site.get();
        return agent == null ? null : agent.apply(note);
    }
}
