package dev.telltale.internal.sample;

import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Which thread asks which pool for a connection, and which took each connection that has not been given back. With both, a
 * wait for a pool can name that pool's holders. It is empty, and costs a read of one field, while no console samples.
 */
public final class HeldConnections {
    private static final int MAX_ENTRIES = 4_096;

    private static volatile @Nullable HeldConnections active;

    /** Pools and connections are known by their identity hash, so that none is kept alive. */
    private final Map<Long, Integer> poolsByAskingThread = new ConcurrentHashMap<>();

    private final Map<Integer, Loan> loansByConnection = new ConcurrentHashMap<>();

    private HeldConnections() {}

    /** The reference is weak because a connection may never be closed, and a pool may watch for that. */
    private static final class Loan extends WeakReference<Object> {
        final Thread thread = Thread.currentThread();
        final int pool;
        final long sinceNanos;

        Loan(Object connection, int pool, long sinceNanos) {
            super(connection);
            this.pool = pool;
            this.sinceNanos = sinceNanos;
        }
    }

    /** Notes that this thread asks a pool for a connection. A later call replaces a wrapper by the pool inside it. */
    public static void asking(Object pool) {
        HeldConnections held = active;
        if (held != null && held.poolsByAskingThread.size() < MAX_ENTRIES) {
            held.poolsByAskingThread.put(Thread.currentThread().getId(), System.identityHashCode(pool));
        }
    }

    /** Ends what {@link #asking} began. The connection is null if the pool gave none. */
    public static void answered(@Nullable Object connection, long nowNanos) {
        HeldConnections held = active;
        if (held != null) {
            Integer pool =
                    held.poolsByAskingThread.remove(Thread.currentThread().getId());
            if (pool != null && connection != null && held.loansByConnection.size() < MAX_ENTRIES) {
                held.loansByConnection.put(System.identityHashCode(connection), new Loan(connection, pool, nowNanos));
            }
        }
    }

    public static void released(Object connection) {
        HeldConnections held = active;
        if (held != null) {
            held.loansByConnection.remove(System.identityHashCode(connection));
        }
    }

    /** What stands for the pool that a thread asks; null if it asks none, or began before the sampling did. */
    static @Nullable Integer poolAskedBy(Thread thread) {
        HeldConnections held = active;
        return held == null ? null : held.poolsByAskingThread.get(thread.getId());
    }

    /** A thread for each connection that is out of a pool, the one that has had it longest first. */
    static List<Thread> holders(int pool) {
        HeldConnections held = active;
        if (held == null) {
            return List.of();
        }
        Collection<Loan> loans = held.loansByConnection.values();
        loans.removeIf(loan -> loan.refersTo(null) || !loan.thread.isAlive());
        return loans.stream()
                .filter(loan -> loan.pool == pool)
                .sorted((a, b) -> Long.signum(a.sinceNanos - b.sinceNanos))
                .map(loan -> loan.thread)
                .toList();
    }

    static void start() {
        active = new HeldConnections();
    }

    static void stop() {
        active = null;
    }
}
