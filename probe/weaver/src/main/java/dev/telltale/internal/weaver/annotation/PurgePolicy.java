package dev.telltale.internal.weaver.annotation;

import java.lang.System.Logger.Level;
import java.util.Locale;

/**
 * Which traced methods a build leaves as they were compiled. Decorators change what a program does, and are never left out.
 *
 * @param level the lowest level that is woven
 * @param strict whether only methods with a condition are woven
 */
public record PurgePolicy(Level level, boolean strict) {
    public static final PurgePolicy NOTHING = new PurgePolicy(Level.ALL, false);

    /** @throws IllegalArgumentException if there is no such level */
    public static PurgePolicy of(String level, boolean strict) {
        String name = level.strip().toUpperCase(Locale.ROOT);
        try {
            return new PurgePolicy(Level.valueOf(name.equals("WARN") ? "WARNING" : name), strict);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "There is no level \"" + level + "\". Choose all, trace, debug, info, warning, error or off.", e);
        }
    }

    boolean leavesOut(TracedOptions options) {
        return options.level().getSeverity() < level.getSeverity()
                || (strict && options.functions("when").isEmpty());
    }
}
