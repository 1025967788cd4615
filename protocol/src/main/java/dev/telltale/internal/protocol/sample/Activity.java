package dev.telltale.internal.protocol.sample;

import java.util.List;
import java.util.Locale;

/** What a thread was doing. The order is part of the protocol: add to the end. */
public enum Activity {
    /** Waiting for another task or thread. A reader takes an activity that it does not know for this one. */
    WAITING("waiting"),
    RUNNING("running"),
    /** Waiting for a monitor or a lock. */
    LOCK("waiting for a lock"),
    /** Waiting for a connection or a permit. */
    POOL("waiting for a pool"),
    NETWORK("waiting for the network"),
    FILE("in file I/O"),
    SLEEP("sleeping"),
    /** Stopped by the garbage collector. */
    GC("paused for GC"),
    /** Waiting for work. Such a thread is sampled only inside a span, as {@link #WAITING}. */
    IDLE("idle");

    private static final List<Activity> ALL = List.of(values());

    private final String phrase;

    Activity(String phrase) {
        this.phrase = phrase;
    }

    public static Activity ofCode(long code) {
        return code >= 0 && code < ALL.size() ? ALL.get((int) code) : WAITING;
    }

    public static Activity ofId(String id) {
        return ALL.stream().filter(each -> each.id().equals(id)).findFirst().orElse(WAITING);
    }

    /** The name that scripts see, such as {@code lock}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** For a sentence, such as "waiting for a lock". */
    public String phrase() {
        return phrase;
    }
}
