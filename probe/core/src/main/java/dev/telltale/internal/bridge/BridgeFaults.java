package dev.telltale.internal.bridge;

import dev.telltale.internal.log.ProbeLog;
import dev.telltale.internal.value.Throwables;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Logs what went wrong inside a bridge. The other library calls a bridge in the middle of the program's work, so every
 * method that it calls catches all throwables and passes them here.
 */
public final class BridgeFaults {
    private final String library;
    private final String oldestVersion;
    private final Set<String> reportedClasses = ConcurrentHashMap.newKeySet();

    public BridgeFaults(String library, String oldestVersion) {
        this.library = library;
        this.oldestVersion = oldestVersion;
    }

    /** Logs the first fault of each class. It never throws. */
    public void report(Throwable fault) {
        try {
            if (reportedClasses.add(fault.getClass().getName())) {
                String advice = fault instanceof LinkageError
                        ? " The bridge needs " + library + " " + oldestVersion + " or later."
                        : "";
                ProbeLog.warn("The " + library + " bridge failed, so some spans are missing or incomplete. The program"
                        + " is not affected." + advice + " The cause: " + Throwables.summary(fault));
            }
        } catch (Throwable unreportable) {
            // The thread has no stack or memory left. The program must continue without the warning.
        }
    }
}
