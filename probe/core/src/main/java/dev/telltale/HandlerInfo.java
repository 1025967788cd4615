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
        FAILED
    }

    String id();

    List<String> patterns();

    State state();

    long calls();

    /** What it threw, while its state is failed. */
    Optional<Throwable> failure();
}
