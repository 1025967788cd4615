package dev.telltale.internal.agent.start.relay;

import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable;
import reactor.core.Scannable;
import reactor.core.publisher.Mono;

/** Takes the place of a {@code Mono}. It has the same marker interfaces, by which Reactor chooses its shortcuts. */
class RelayMono<T> extends Mono<T> implements Scannable {
    final Mono<T> wrapped;
    final RelaySource relay;

    RelayMono(Mono<T> wrapped, RelaySource relay) {
        this.wrapped = wrapped;
        this.relay = relay;
    }

    static <T> Mono<T> of(Mono<T> wrapped, RelaySource relay) {
        if (wrapped instanceof Fuseable.ScalarCallable) {
            return new Scalar<>(wrapped, relay);
        } else if (wrapped instanceof Callable) {
            return wrapped instanceof Fuseable ? new FusingCalling<>(wrapped, relay) : new Calling<>(wrapped, relay);
        }
        return wrapped instanceof Fuseable ? new Fusing<>(wrapped, relay) : new RelayMono<>(wrapped, relay);
    }

    @Override
    public final void subscribe(CoreSubscriber<? super T> subscriber) {
        relay.subscribe(wrapped, subscriber);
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

    static final class Fusing<T> extends RelayMono<T> implements Fuseable {
        Fusing(Mono<T> wrapped, RelaySource relay) {
            super(wrapped, relay);
        }
    }

    static class Calling<T> extends RelayMono<T> implements Callable<@Nullable T> {
        Calling(Mono<T> wrapped, RelaySource relay) {
            super(wrapped, relay);
        }

        @Override
        @SuppressWarnings("unchecked")
        public final @Nullable T call() throws Exception {
            return relay.call((Callable<@Nullable T>) wrapped);
        }

        /** Reactor lets these publishers be blocked on in any thread, because they do not wait. */
        @Override
        public final @Nullable T block() {
            return relay.<T, RuntimeException>get(wrapped::block);
        }

        @Override
        public final @Nullable T block(Duration timeout) {
            return relay.<T, RuntimeException>get(() -> wrapped.block(timeout));
        }
    }

    static final class FusingCalling<T> extends Calling<T> implements Fuseable {
        FusingCalling(Mono<T> wrapped, RelaySource relay) {
            super(wrapped, relay);
        }
    }

    static final class Scalar<T> extends Calling<T> implements Fuseable.ScalarCallable<T> {
        Scalar(Mono<T> wrapped, RelaySource relay) {
            super(wrapped, relay);
        }
    }
}
