package dev.telltale.internal.extension;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What optional parts must emit when the program exits, before the last records are sent. */
public final class ExitActions {
    private static final Set<Runnable> ACTIONS = ConcurrentHashMap.newKeySet();

    private ExitActions() {}

    /** The action must be quick, and must not throw. Returns what removes it. */
    public static Runnable add(Runnable action) {
        ACTIONS.add(action);
        return () -> ACTIONS.remove(action);
    }

    public static void runAll() {
        ACTIONS.forEach(Runnable::run);
    }
}
