package dev.telltale.internal.stream;

import dev.telltale.internal.protocol.Names;
import java.util.concurrent.atomic.AtomicLong;

/** The part of an event's handle that the stream needs. It is a base class, so that writing a record reads one object. */
public abstract class RecordName {
    private final String prefix;
    private final int id;
    private final boolean registered;
    private final AtomicLong dropped;

    protected RecordName(String name, int id, boolean registered, AtomicLong dropped) {
        this.prefix = Names.prefix(name);
        this.id = id;
        this.registered = registered;
        this.dropped = dropped;
    }

    /** The number that records carry in place of the name. */
    public final int id() {
        return id;
    }

    /** The name without {@code .start}, {@code .stop} or {@code .exception}. */
    public final String prefix() {
        return prefix;
    }

    /** False for a name past the registry's limit. Such names share an id, so their records also carry the name. */
    public final boolean isRegistered() {
        return registered;
    }

    /** How many events found no room in the buffers since the drain thread last reset this count. */
    public final AtomicLong dropped() {
        return dropped;
    }
}
