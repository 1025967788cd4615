package dev.telltale.internal.agent.ready.integration;

import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.reactive.Relays;
import dev.telltale.internal.agent.weave.WeaveRule;
import org.jspecify.annotations.Nullable;

/**
 * Narrows a rule for a reactive library. It leaves out bridge methods, which would run each hook twice, and methods whose
 * result a hook wants to replace, although no relay has their return type.
 */
public final class PublisherMethodRule implements WeaveRule {
    private final WeaveRule rule;

    public PublisherMethodRule(WeaveRule rule) {
        this.rule = rule;
    }

    @Override
    public boolean reachesJdk(String className) {
        return false;
    }

    @Override
    public boolean concerns(JavaType type) {
        return rule.concerns(type);
    }

    @Override
    public boolean learn(JavaType type) {
        return rule.learn(type);
    }

    @Override
    public @Nullable EntryHook select(JavaType type, DeclaredMethod method) {
        EntryHook hook = method.isWritten() ? rule.select(type, method) : null;
        return hook != null && hook.replacesResult() && !Relays.fits(method.returnType()) ? null : hook;
    }
}
