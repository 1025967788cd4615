package dev.telltale.internal.agent.ready;

import dev.telltale.internal.extension.Session;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Who wants something on: some consoles, or everyone for good. */
public final class Holders {
    private final Set<Session> sessions = ConcurrentHashMap.newKeySet();
    private volatile boolean kept;

    /** A null session means that it is kept. */
    public void add(@Nullable Session session) {
        if (session == null) {
            kept = true;
        } else {
            sessions.add(session);
        }
    }

    public void remove(Session session) {
        sessions.remove(session);
    }

    public void clear() {
        sessions.clear();
        kept = false;
    }

    public boolean any() {
        return kept || !sessions.isEmpty();
    }

    public boolean isKept() {
        return kept;
    }
}
