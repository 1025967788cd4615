package dev.telltale.internal.agent.ready.async;

import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Follows work through the JDK's executors, futures and threads. No task is wrapped: its link is kept in a table. */
public final class AsyncIntegration {
    public static final Integration INTEGRATION = new Integration(
            "executors", "Executors, futures and threads", IntegrationKind.ASYNC, AsyncIntegration::install);

    private AsyncIntegration() {}

    private static void install(IntegrationSetup setup) {
        TaskHandoffs handoffs = new TaskHandoffs(setup.faults());
        HandoffRule rule = new HandoffRule();
        new ThreadPoolHooks(handoffs).addTo(rule);
        new ForkJoinHooks(handoffs).addTo(rule);
        new CompletableFutureHooks(handoffs).addTo(rule);
        new NewThreadHooks(handoffs).addTo(rule);
        new ConsumerHooks(handoffs).addTo(rule);
        handoffs.warmUp();
        rule.warmUp();
        Future<?> sweeps =
                setup.timer().scheduleWithFixedDelay(() -> setup.faults().run(handoffs::sweep), 1, 1, TimeUnit.SECONDS);
        setup.onStop(() -> {
            sweeps.cancel(false);
            handoffs.stop();
        });
        setup.weave(rule);
    }
}
