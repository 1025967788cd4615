package dev.telltale.internal.agent.ready;

import dev.telltale.internal.extension.ConsoleSession;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The consoles that have enabled a feature, and whether {@code --keep} was given. */
public final class FeatureOwners {
    private final Set<ConsoleSession> sessions = ConcurrentHashMap.newKeySet();
    private volatile boolean kept;

    /** A null session means that it is kept. */
    public void add(@Nullable ConsoleSession session) {
        if (session == null) {
            kept = true;
        } else {
            sessions.add(session);
        }
    }

    public void remove(ConsoleSession session) {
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
