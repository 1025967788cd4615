package dev.telltale.internal.agent.span;

/** A traced call, as the calls beneath it see it. */
interface Caller {
    /** How many more levels are followed. */
    int depthLeft();

    /** Whether this is a proxy's call that has now reached the method behind it. It is true at most once. */
    boolean absorbs(MethodSite site);
}
