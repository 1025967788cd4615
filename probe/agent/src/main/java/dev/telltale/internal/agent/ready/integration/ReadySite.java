package dev.telltale.internal.agent.ready.integration;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.span.SpanHandle;

/** A hook that many methods share, and that makes spans of one prefix. */
public abstract class ReadySite extends EntryHook {
    protected final SpanHandle type;

    protected ReadySite(SpanHandle type) {
        this.type = type;
    }

    @Override
    public final String spanName() {
        return type.prefix();
    }
}
