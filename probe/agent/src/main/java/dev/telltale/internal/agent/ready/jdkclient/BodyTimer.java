package dev.telltale.internal.agent.ready.jdkclient;

import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.ready.http.ClientCall;
import dev.telltale.internal.agent.start.BodyRelay;
import java.net.http.HttpResponse;
import org.jspecify.annotations.Nullable;

/**
 * Tells a call when its headers and body arrive. It counts the demand, to tell a slow server from a program that has
 * stopped reading.
 */
final class BodyTimer implements BodyRelay.Listener {
    private final ClientCall call;
    private final FaultSwitch faults;
    private volatile boolean responded;
    private long demand;

    BodyTimer(ClientCall call, FaultSwitch faults) {
        this.call = call;
        this.faults = faults;
    }

    ClientCall call() {
        return call;
    }

    boolean hasResponded() {
        return responded;
    }

    @Override
    public void responded(HttpResponse.ResponseInfo response) {
        responded = true;
        faults.run(() -> call.responded(
                response.statusCode(),
                response.headers().firstValue("Content-Type").orElse(null)));
    }

    @Override
    public void requested(long count) {
        changeDemand(Math.max(0, count));
    }

    @Override
    public void received() {
        changeDemand(-1);
    }

    @Override
    public void completed() {
        faults.run(() -> {
            call.bodyProgress(false);
            call.complete(null);
        });
    }

    @Override
    public void stopped(@Nullable Throwable error) {
        faults.run(() -> call.complete(error));
    }

    private synchronized void changeDemand(long change) {
        demand = change > Long.MAX_VALUE - demand ? Long.MAX_VALUE : Math.max(0, demand + change);
        call.bodyProgress(demand > 0);
    }
}
