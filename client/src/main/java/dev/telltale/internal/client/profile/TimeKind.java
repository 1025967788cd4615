package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.QueueWaits;
import dev.telltale.internal.protocol.sample.Activity;
import java.util.Locale;

/** The few kinds of time that a route's bar shows. */
public enum TimeKind {
    RUNNING,

    /** SQL and Redis. */
    DATABASE,

    /** Calls to other services, and other waits for the network. */
    REMOTE,

    LOCK,

    /** For a connection, another task, a file, a timer or the garbage collector. */
    WAITING,

    /** No span or sample explains it. */
    UNKNOWN;

    public static TimeKind of(TimeBreakdown.Part part) {
        if (part instanceof TimeBreakdown.InCalls in) {
            return ofCall(in.calls().name(), in.calls().action() != null);
        } else if (part instanceof TimeBreakdown.Sampled sampled) {
            // Without spans for queries, only the stack tells the database from another service.
            SiteTime time = sampled.time();
            boolean query = time.activity() == Activity.NETWORK
                    && OutgoingCalls.isInDatabaseCall(time.samples().get(0).stack());
            return query ? DATABASE : of(time.activity());
        }
        return UNKNOWN;
    }

    /** Getting a connection is a wait for the pool, which a faster database would seldom cure. */
    public static TimeKind ofCall(String spanName, boolean hasSql) {
        if (spanName.equals(OutgoingCalls.CONNECT) || spanName.equals(QueueWaits.SPAN)) {
            return WAITING;
        }
        return hasSql || spanName.startsWith("jdbc.") || spanName.startsWith("redis.") ? DATABASE : REMOTE;
    }

    public static TimeKind of(Activity activity) {
        return switch (activity) {
            case RUNNING -> RUNNING;
            case LOCK -> LOCK;
            case NETWORK -> REMOTE;
            case WAITING, POOL, FILE, SLEEP, GC, IDLE -> WAITING;
        };
    }

    /** The word that people and scripts see. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
