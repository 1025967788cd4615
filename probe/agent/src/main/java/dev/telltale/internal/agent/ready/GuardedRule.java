package dev.telltale.internal.agent.ready;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.ready.integration.UnknownVersionException;
import dev.telltale.internal.agent.weave.WeaveRule;
import org.jspecify.annotations.Nullable;

/** An integration's rule. An error in it, or in a hook that it chooses, switches off that integration alone. */
final class GuardedRule implements WeaveRule {
    private final WeaveRule rule;
    private final FaultSwitch faults;

    GuardedRule(WeaveRule rule, FaultSwitch faults) {
        this.rule = rule;
        this.faults = faults;
    }

    @Override
    public boolean reachesJdk(String className) {
        return rule.reachesJdk(className);
    }

    @Override
    public boolean reachesFoundation(String className) {
        return rule.reachesFoundation(className);
    }

    @Override
    public boolean concerns(JavaType type) {
        try {
            return faults.fault() == null && rule.concerns(type);
        } catch (RuntimeException | LinkageError thrown) {
            report(thrown);
            return false;
        }
    }

    @Override
    public boolean learn(JavaType type) {
        try {
            return rule.learn(type);
        } catch (RuntimeException | LinkageError thrown) {
            report(thrown);
            return false;
        }
    }

    @Override
    public @Nullable EntryHook select(JavaType type, DeclaredMethod method) {
        try {
            EntryHook hook = faults.fault() == null ? rule.select(type, method) : null;
            if (hook != null) {
                hook.reportTo(faults);
            }
            return hook;
        } catch (RuntimeException | LinkageError thrown) {
            report(thrown);
            return null;
        }
    }

    private void report(Throwable thrown) {
        faults.report(
                thrown instanceof UnknownVersionException ? new NoSuchMethodException(thrown.getMessage()) : thrown);
    }
}
