package dev.telltale.internal.log;

import dev.telltale.internal.protocol.Text;
import java.lang.System.Logger.Level;

/** Writes to the {@code System.Logger} named "telltale". */
public final class ProbeLog {
    private ProbeLog() {}

    /** Logs a warning. It never throws. */
    public static void warn(String message) {
        try {
            System.getLogger("telltale").log(Level.WARNING, "Telltale: " + Text.escape(message));
        } catch (RuntimeException | LinkageError brokenLogger) {
            // There is no other place to report this, and the program must continue.
        }
    }
}
