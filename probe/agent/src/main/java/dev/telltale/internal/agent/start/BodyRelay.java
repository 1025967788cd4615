package dev.telltale.internal.agent.start;

import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of the program's body handler in the JDK's HTTP client. It passes every signal on unchanged, and tells
 * a listener about it.
 *
 * <p>The client keeps a handler for as long as the body is unread, which can be for ever. This class is outside the
 * agent's class loader, so after {@link #detach} it does not keep that loader alive.
 */
public final class BodyRelay<T> implements HttpResponse.BodyHandler<T> {
    /** Its methods run on the client's threads, and must not throw. */
    public interface Listener {
        void responded(HttpResponse.ResponseInfo response);

        /** The program has asked for this many more pieces of the body. */
        void requested(long count);

        /** One piece of the body has arrived. */
        void received();

        /** The last byte has arrived. */
        void completed();

        /** The body has failed or, with null, the program has cancelled it. */
        void stopped(@Nullable Throwable error);
    }

    private final HttpResponse.BodyHandler<T> handler;
    private volatile @Nullable Listener listener;

    public BodyRelay(HttpResponse.BodyHandler<T> handler, Listener listener) {
        this.handler = handler;
        this.listener = listener;
    }

    /** Forgets the listener. The program still gets its body. */
    public void detach() {
        listener = null;
    }

    /** The listener of the relay that gave out this subscription. Null for any other object, and after a detach. */
    public static @Nullable Listener listenerOf(@Nullable Object subscription) {
        return subscription instanceof BodyRelay<?>.Subscriber subscriber ? subscriber.listener() : null;
    }

    @Override
    public HttpResponse.@Nullable BodySubscriber<T> apply(HttpResponse.ResponseInfo response) {
        tell(current -> current.responded(response));
        HttpResponse.BodySubscriber<T> subscriber = handler.apply(response);
        return subscriber == null ? null : new Subscriber(subscriber);
    }

    private final class Subscriber implements HttpResponse.BodySubscriber<T>, Flow.Subscription {
        private final HttpResponse.BodySubscriber<T> subscriber;
        private volatile Flow.@Nullable Subscription subscription;

        Subscriber(HttpResponse.BodySubscriber<T> subscriber) {
            this.subscriber = subscriber;
        }

        @Nullable
        Listener listener() {
            return listener;
        }

        @Override
        public CompletionStage<T> getBody() {
            return subscriber.getBody();
        }

        @Override
        public void onSubscribe(Flow.Subscription given) {
            if (subscription == null) {
                subscription = given;
                subscriber.onSubscribe(this);
            } else {
                subscriber.onSubscribe(given);
            }
        }

        @Override
        public void onNext(List<ByteBuffer> buffers) {
            tell(Listener::received);
            subscriber.onNext(buffers);
        }

        @Override
        public void onError(Throwable error) {
            tell(current -> current.stopped(error));
            subscriber.onError(error);
        }

        @Override
        public void onComplete() {
            tell(Listener::completed);
            subscriber.onComplete();
        }

        @Override
        public void request(long count) {
            tell(current -> current.requested(count));
            Objects.requireNonNull(subscription).request(count);
        }

        @Override
        public void cancel() {
            tell(current -> current.stopped(null));
            Objects.requireNonNull(subscription).cancel();
        }
    }

    private void tell(Consumer<Listener> signal) {
        Listener current = listener;
        if (current != null) {
            signal.accept(current);
        }
    }
}
