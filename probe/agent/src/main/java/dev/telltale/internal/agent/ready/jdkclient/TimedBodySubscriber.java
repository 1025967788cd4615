package dev.telltale.internal.agent.ready.jdkclient;

import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.ready.http.ClientCall;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Passes every signal between the client and the program's subscriber, unchanged. It counts the demand, to tell a slow
 * server from a program that has stopped reading.
 */
final class TimedBodySubscriber<T> implements HttpResponse.BodySubscriber<T>, Flow.Subscription {
    private final HttpResponse.BodySubscriber<T> subscriber;
    private final ClientCall call;
    private final FaultSwitch faults;
    private volatile Flow.@Nullable Subscription subscription;
    private long demand;

    TimedBodySubscriber(HttpResponse.BodySubscriber<T> subscriber, ClientCall call, FaultSwitch faults) {
        this.subscriber = subscriber;
        this.call = call;
        this.faults = faults;
    }

    ClientCall call() {
        return call;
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
        changeDemand(-1);
        subscriber.onNext(buffers);
    }

    @Override
    public void onError(Throwable error) {
        faults.run(() -> call.complete(error));
        subscriber.onError(error);
    }

    @Override
    public void onComplete() {
        faults.run(() -> {
            call.bodyProgress(false);
            call.complete(null);
        });
        subscriber.onComplete();
    }

    @Override
    public void request(long count) {
        changeDemand(Math.max(0, count));
        Objects.requireNonNull(subscription).request(count);
    }

    @Override
    public void cancel() {
        faults.run(() -> call.complete(null));
        Objects.requireNonNull(subscription).cancel();
    }

    private synchronized void changeDemand(long change) {
        demand = change > Long.MAX_VALUE - demand ? Long.MAX_VALUE : Math.max(0, demand + change);
        call.bodyProgress(demand > 0);
    }
}
