package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.extension.ExitActions;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** The requests in flight of one integration. A timer inspects them twice a second, and runs only while there are any. */
final class OpenExchanges {
    /** A request in flight. Both methods are called on the agent's threads. */
    interface Exchange {
        void inspect(long nowNanos) throws ReflectiveOperationException;

        /** The integration has been switched off, so no more entry hooks will run. */
        void abandon();
    }

    private static final long PERIOD_MILLIS = 500;

    private final IntegrationSetup setup;
    private final Set<Exchange> open = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private volatile boolean stopped;

    OpenExchanges(IntegrationSetup setup) {
        this.setup = setup;
        // A response that is still unread at the program's exit never will be read.
        setup.onStop(ExitActions.add(() -> inspect(System.nanoTime() + TimeUnit.HOURS.toNanos(1))));
        setup.onStop(() -> {
            stopped = true;
            open.forEach(Exchange::abandon);
            open.clear();
        });
    }

    void add(Exchange exchange) {
        open.add(exchange);
        if (stopped) {
            open.remove(exchange);
            exchange.abandon();
        } else {
            schedule();
        }
    }

    boolean isStopped() {
        return stopped;
    }

    void remove(Exchange exchange) {
        open.remove(exchange);
    }

    private void schedule() {
        if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
            setup.timer().schedule(this::onTimer, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private void inspect(long nowNanos) {
        try {
            for (Exchange exchange : open) {
                exchange.inspect(nowNanos);
            }
        } catch (ReflectiveOperationException | RuntimeException | LinkageError thrown) {
            setup.faults().report(thrown);
        }
    }

    private void onTimer() {
        try {
            inspect(System.nanoTime());
        } finally {
            scheduled.set(false);
            if (!open.isEmpty()) {
                schedule();
            }
        }
    }
}
