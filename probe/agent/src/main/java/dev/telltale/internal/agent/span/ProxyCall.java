package dev.telltale.internal.agent.span;

/** A proxy's call on its way to the method behind it, so that the two make one span. */
final class ProxyCall {
    private final String span;
    private boolean arrived;

    ProxyCall(String span) {
        this.span = span;
    }

    /** It is true at most once, since that method may call itself. */
    boolean arrivesAt(TracedMethod callee) {
        if (arrived || !callee.span().equals(span)) {
            return false;
        }
        arrived = true;
        return true;
    }
}
