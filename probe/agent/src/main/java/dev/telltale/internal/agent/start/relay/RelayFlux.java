package dev.telltale.internal.agent.start.relay;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;

/** Takes the place of a {@code Flux}. It has the same marker interfaces, by which Reactor chooses its shortcuts. */
class RelayFlux<T> extends Flux<T> implements Scannable {
    final Flux<T> wrapped;
    final RelaySource relay;

    RelayFlux(Flux<T> wrapped, RelaySource relay) {
        this.wrapped = wrapped;
        this.relay = relay;
    }

    static <T> Flux<T> of(Flux<T> wrapped, RelaySource relay) {
        if (wrapped instanceof Fuseable.ScalarCallable) {
            return new Scalar<>(wrapped, relay);
        } else if (wrapped instanceof Callable) {
            return wrapped instanceof Fuseable ? new FusingCalling<>(wrapped, relay) : new Calling<>(wrapped, relay);
        }
        return wrapped instanceof Fuseable ? new Fusing<>(wrapped, relay) : new RelayFlux<>(wrapped, relay);
    }

    @Override
    public final void subscribe(CoreSubscriber<? super T> subscriber) {
        relay.subscribe(wrapped, subscriber);
    }

    @Override
    public final int getPrefetch() {
        return wrapped.getPrefetch();
    }

    @Override
    @SuppressWarnings("rawtypes") // Reactor declares it so.
    public final @Nullable Object scanUnsafe(Attr key) {
        return RelaySource.scan(wrapped, key);
    }

    @Override
    public final String stepName() {
        return Scannable.from(wrapped).stepName();
    }

    @Override
    public final String toString() {
        return wrapped.toString();
    }

    static final class Fusing<T> extends RelayFlux<T> implements Fuseable {
        Fusing(Flux<T> wrapped, RelaySource relay) {
            super(wrapped, relay);
        }
    }

    static class Calling<T> extends RelayFlux<T> implements Callable<@Nullable T> {
        Calling(Flux<T> wrapped, RelaySource relay) {
            super(wrapped, relay);
        }

        @Override
        @SuppressWarnings("unchecked")
        public final @Nullable T call() throws Exception {
            return relay.call((Callable<@Nullable T>) wrapped);
        }
    }

    static final class FusingCalling<T> extends Calling<T> implements Fuseable {
        FusingCalling(Flux<T> wrapped, RelaySource relay) {
            super(wrapped, relay);
        }
    }

    static final class Scalar<T> extends Calling<T> implements Fuseable.ScalarCallable<T> {
        Scalar(Flux<T> wrapped, RelaySource relay) {
            super(wrapped, relay);
        }
    }
}
