package dev.telltale.internal.sample;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Which thread took each connection that has not been given back, so that a wait for a pool can name the holders. It is
 * empty, and costs a read of one field, while no console samples.
 */
public final class HeldConnections {
    private static final int MAX_CONNECTIONS = 4_096;

    private static volatile @Nullable Map<Integer, Loan> loans;

    private HeldConnections() {}

    /** The reference is weak because a connection may never be closed, and a pool may watch for that. */
    private static final class Loan extends WeakReference<Object> {
        final Thread thread = Thread.currentThread();

        Loan(Object connection) {
            super(connection);
        }
    }

    public static void acquired(Object connection) {
        Map<Integer, Loan> open = loans;
        if (open != null && open.size() < MAX_CONNECTIONS) {
            open.put(System.identityHashCode(connection), new Loan(connection));
        }
    }

    public static void released(Object connection) {
        Map<Integer, Loan> open = loans;
        if (open != null) {
            open.remove(System.identityHashCode(connection));
        }
    }

    /** A thread for each connection that is held. */
    static List<Thread> holders() {
        Map<Integer, Loan> open = loans;
        if (open == null) {
            return List.of();
        }
        open.values().removeIf(loan -> loan.refersTo(null) || !loan.thread.isAlive());
        return open.values().stream().map(loan -> loan.thread).toList();
    }

    static void start() {
        loans = new ConcurrentHashMap<>();
    }

    static void stop() {
        loans = null;
    }
}
