package dev.telltale.internal.client.event;

/** The events that the agent makes of a program's log. Almost every program logs, so they do not show that it is at work. */
public final class LogNames {
    public static final String RECORD = "log.record";

    /** Its measurement {@code count} says how many records were over the agent's rate limit. */
    public static final String DROPPED = "log.dropped";

    private LogNames() {}

    public static boolean covers(String name) {
        return name.equals(RECORD) || name.equals(DROPPED);
    }
}
