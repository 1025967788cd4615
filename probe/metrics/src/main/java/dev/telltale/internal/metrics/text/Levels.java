package dev.telltale.internal.metrics.text;

import dev.telltale.Event;
import dev.telltale.internal.traced.TracedLevels;
import java.lang.System.Logger.Level;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the log level of an event. */
public final class Levels {
    private Levels() {}

    /** The first that applies: its metadata {@code level}, error for a failure, its {@code @Traced} level, warning for lost events, and info. */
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
        Level traced = TracedLevels.of(event.name());
        if (traced != null) {
            return traced == Level.ALL ? Level.TRACE : traced;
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
