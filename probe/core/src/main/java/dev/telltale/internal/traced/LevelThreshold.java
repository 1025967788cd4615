package dev.telltale.internal.traced;

import dev.telltale.internal.extension.Extensions;
import java.lang.System.Logger.Level;
import java.util.Locale;

/** The level below which traced methods are off. Its first value comes from {@code telltale.level}, and is ALL by default. */
public final class LevelThreshold {
    private static volatile int severity = Level.ALL.getSeverity();
    private static boolean initialised;

    private LevelThreshold() {}

    public static synchronized String get() {
        initialise();
        for (Level level : Level.values()) {
            if (level.getSeverity() == severity) {
                return level.name().toLowerCase(Locale.ROOT);
            }
        }
        throw new AssertionError(severity);
    }

    /** @throws IllegalArgumentException if there is no such level */
    public static synchronized void set(String name) {
        initialise();
        String upper = name.strip().toUpperCase(Locale.ROOT);
        try {
            severity = Level.valueOf(upper.equals("WARN") ? "WARNING" : upper).getSeverity();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "There is no level \"" + name + "\". Choose all, trace, debug, info, warning, error or off.", e);
        }
    }

    static boolean allows(int methodSeverity) {
        return methodSeverity >= severity;
    }

    /** Not a static initialiser, since a warning may reach a logger whose own methods are traced. */
    static synchronized void initialise() {
        if (initialised) {
            return;
        }
        initialised = true;
        String configured = System.getProperty("telltale.level", System.getenv("TELLTALE_LEVEL"));
        try {
            if (configured != null && !configured.isBlank()) {
                set(configured);
            }
        } catch (IllegalArgumentException e) {
            Extensions.warn("telltale.level was ignored. " + e.getMessage());
        }
    }
}
