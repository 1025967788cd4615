package dev.telltale.internal.extension;

import java.util.Map;

/** The connection of the console that sent a command. */
public interface ConsoleSession {
    /** Runs the action on the command thread once the connection has gone, or the probe is closing. */
    void onClose(Runnable action);

    boolean isOpen();

    /** Whether {@link #notice} would be taken now. Ask before building a costly one. */
    boolean hasRoom();

    /** Queues a notice of plain values, from any thread. Returns false, at once, if the console is gone or behind. */
    boolean notice(Map<String, ?> notice);
}
