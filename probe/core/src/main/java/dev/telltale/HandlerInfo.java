package dev.telltale;

import java.util.List;
import java.util.Optional;

/** A handler as it stood when {@link Telltale#handlers} was called. */
public interface HandlerInfo {
    /** Whether a handler gets events, and if not, why. */
    enum State {
        ATTACHED,
        /** A console detached it, and may put it back. */
        DETACHED,
        /** It threw. A console may put it back. */
        FAILED
    }

    String id();

    List<String> patterns();

    State state();

    /** The events that it has been given, the one that it failed on included. */
    long calls();

    /** What it threw, while its state is failed. */
    Optional<Throwable> failure();
}
