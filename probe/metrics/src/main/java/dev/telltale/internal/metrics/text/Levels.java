package dev.telltale.internal.metrics.text;

import dev.telltale.Event;
import java.lang.System.Logger.Level;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How grave an event is. */
public final class Levels {
    private Levels() {}

    /** Its metadata {@code level}; else error for a failure, warning for lost events, and info for the rest. */
    public static Level of(Event event) {
        Object given = event.metadata("level");
        Level level = null;
        if (given instanceof String text) {
            level = parse(text);
        } else if (given instanceof Enum<?> constant) {
            level = parse(constant.name());
        }
        if (level != null) {
            return level;
        } else if (event.error() != null || event.name().endsWith(".exception")) {
            return Level.ERROR;
        }
        return event.name().equals("telltale.handler.dropped") ? Level.WARNING : Level.INFO;
    }

    public static @Nullable Level parse(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "trace" -> Level.TRACE;
            case "debug" -> Level.DEBUG;
            case "info", "notice" -> Level.INFO;
            case "warn", "warning" -> Level.WARNING;
            case "error", "severe", "critical", "fatal" -> Level.ERROR;
            default -> null;
        };
    }
}
