package dev.telltale.internal.agent.ready.integration;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.span.SpanHandle;
import org.jspecify.annotations.Nullable;

/** Runs a {@link HookAction}. Its exit hook always gets the result, also a primitive one. */
class ActionHook extends EntryHook {
    private final HookAction action;
    private final @Nullable SpanHandle type;
    private final int replacedArguments;

    ActionHook(HookAction action, @Nullable SpanHandle type, int replacedArguments) {
        this.action = action;
        this.type = type;
        this.replacedArguments = replacedArguments;
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws Exception {
        return type == null || type.enabled() ? action.enter(thread, self, arguments) : null;
    }

    @Override
    public boolean wantsResult() {
        return true;
    }

    @Override
    public int replacedArguments() {
        return replacedArguments;
    }

    @Override
    public String spanName() {
        return type == null ? "" : type.prefix();
    }
}
