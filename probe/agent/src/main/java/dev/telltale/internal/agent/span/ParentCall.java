package dev.telltale.internal.agent.span;

import org.jspecify.annotations.Nullable;

/** A traced call, as the calls beneath it see it. */
interface ParentCall {
    /** How many more levels are followed. */
    int depthLeft();

    /** Null unless this is a proxy's call. */
    @Nullable
    ProxyCall relay();
}
