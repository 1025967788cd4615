package dev.telltale.internal.agent.ready;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.span.SpanHandle;

/** A site that many methods share, and that makes spans of one prefix. */
abstract class ReadySite extends EntryHook {
    final SpanHandle type;

    ReadySite(SpanHandle type) {
        this.type = type;
    }

    @Override
    public final String spanName() {
        return type.prefix();
    }
}
