package dev.telltale.internal.agent.ready.jdkclient;

import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.ready.http.ClientCall;
import java.net.http.HttpResponse;
import org.jspecify.annotations.Nullable;

/** Stands in for the program's body handler, to learn when the headers and the body arrive. */
final class TimedBodyHandler<T> implements HttpResponse.BodyHandler<T> {
    private final HttpResponse.BodyHandler<T> handler;
    private final ClientCall call;
    private final FaultSwitch faults;
    private volatile boolean applied;

    TimedBodyHandler(HttpResponse.BodyHandler<T> handler, ClientCall call, FaultSwitch faults) {
        this.handler = handler;
        this.call = call;
        this.faults = faults;
    }

    boolean isApplied() {
        return applied;
    }

    @Override
    public HttpResponse.@Nullable BodySubscriber<T> apply(HttpResponse.ResponseInfo response) {
        applied = true;
        faults.run(() -> call.responded(
                response.statusCode(),
                response.headers().firstValue("Content-Type").orElse(null)));
        HttpResponse.BodySubscriber<T> subscriber = handler.apply(response);
        return subscriber == null ? null : new TimedBodySubscriber<>(subscriber, call, faults);
    }
}
