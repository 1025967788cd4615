package dev.telltale.internal.agent.ready;

import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.weave.WeaveRule;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BooleanSupplier;

/** One integration, from when it is switched on until it is switched off. */
final class InstalledIntegration implements IntegrationSetup {
    private final ScheduledExecutorService timer;
    private final BooleanSupplier propagates;
    private final FaultSwitch faults;
    private final List<WeaveRule> rules = new CopyOnWriteArrayList<>();
    private final List<Runnable> stopActions = new CopyOnWriteArrayList<>();

    InstalledIntegration(ScheduledExecutorService timer, BooleanSupplier propagates, Runnable onFault) {
        this.timer = timer;
        this.propagates = propagates;
        this.faults = new FaultSwitch(onFault);
    }

    /** Returns the rules to put in force. */
    List<WeaveRule> start(Integration integration) {
        try {
            integration.installer().accept(this);
        } catch (RuntimeException | LinkageError thrown) {
            faults.report(thrown);
            rules.clear();
        }
        return rules();
    }

    /** Returns the rules to take away. A second call does nothing. */
    List<WeaveRule> stop() {
        List<WeaveRule> removed = rules();
        rules.clear();
        for (Runnable action : stopActions) {
            try {
                action.run();
            } catch (RuntimeException | LinkageError thrown) {
                faults.report(thrown);
            }
        }
        stopActions.clear();
        return removed;
    }

    List<WeaveRule> rules() {
        return List.copyOf(rules);
    }

    @Override
    public void weave(WeaveRule rule) {
        rules.add(new GuardedRule(rule, faults));
    }

    @Override
    public void onStop(Runnable action) {
        stopActions.add(action);
    }

    @Override
    public FaultSwitch faults() {
        return faults;
    }

    @Override
    public ScheduledExecutorService timer() {
        return timer;
    }

    @Override
    public boolean propagates() {
        return propagates.getAsBoolean();
    }
}
