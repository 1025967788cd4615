package dev.telltale.internal.extension;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The connection of the console that sent a command. */
public interface ConsoleSession {
    /** Runs the action on the command thread once the connection has gone, or the probe is closing. */
    void onClose(Runnable action);

    boolean isOpen();

    /** The most recently connected console that is watching this program, if there is one. */
    default @Nullable ConsoleSession newestWatcher() {
        return null;
    }

    /** Whether {@link #notice} would accept a notice now. Check this before building a costly one. */
    boolean hasRoom();

    /** Queues a notice of plain values, from any thread. Returns false, at once, if the console is gone or behind. */
    boolean notice(Map<String, ?> notice);
}
