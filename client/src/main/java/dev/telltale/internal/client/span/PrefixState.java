package dev.telltale.internal.client.span;

import org.jspecify.annotations.Nullable;

/** What the assembler and retention know about one span name. The model has one for each. */
public final class PrefixState {
    final String name;
    /** When endings of this name were last dropped. Spans open since before then may never be seen to end. */
    long endingsDroppedNanos = Long.MIN_VALUE;

    boolean spannable;

    Retention.@Nullable Slots slots;

    public PrefixState(String name) {
        this.name = name;
    }

    public void markSpannable() {
        spannable = true;
    }

    public void markEndingsDropped(long timeNanos) {
        endingsDroppedNanos = timeNanos;
    }
}
