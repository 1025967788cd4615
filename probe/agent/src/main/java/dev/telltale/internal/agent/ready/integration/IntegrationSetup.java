package dev.telltale.internal.agent.ready.integration;

import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.weave.WeaveRule;
import java.util.concurrent.ScheduledExecutorService;

/** What an integration can ask for while it is on. */
public interface IntegrationSetup {
    /** Call it from the installer. An error in the rule or in its hooks switches the integration off. */
    void weave(WeaveRule rule);

    /** Call it from the installer. The action runs when the integration is switched off, also after a fault. */
    void onStop(Runnable action);

    /** Guards callbacks that run outside a hook, and switches the integration off. */
    FaultSwitch faults();

    /** The agent's one background thread. */
    ScheduledExecutorService timer();

    /** Whether a user wants {@code traceparent} added to what the program sends. It can change at any time. */
    boolean propagates();
}
