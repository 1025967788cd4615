package dev.telltale.internal.agent.span;

/** A call of a proxy. It and the call of the real method behind it make one span. */
final class ProxyCall {
    private final String span;
    private boolean arrived;

    ProxyCall(String span) {
        this.span = span;
    }

    boolean hasArrived() {
        return arrived;
    }

    /** Whether the callee is the real method. True at most once, because that method may call itself. */
    boolean arrivesAt(TracedMethod callee) {
        if (arrived || !callee.span().equals(span)) {
            return false;
        }
        arrived = true;
        return true;
    }
}
