package dev.telltale.internal.traced;

import java.lang.System.Logger.Level;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The level that {@code @Traced} gave to each event name. It is kept by name so that a call carries no extra field. */
public final class TracedLevels {
    private static final Map<String, Level> BY_EVENT = new ConcurrentHashMap<>();

    private TracedLevels() {}

    /** Returns null if no traced method emits this event. A span's {@code .exception} has no level here. */
    public static @Nullable Level of(String eventName) {
        return BY_EVENT.get(eventName);
    }

    /** Returns false if another method has already given the same name a different level. */
    static boolean register(String name, boolean isSpan, Level level) {
        Level first = BY_EVENT.computeIfAbsent(isSpan ? name + ".stop" : name, unused -> level);
        if (isSpan) {
            BY_EVENT.putIfAbsent(name + ".start", first);
        }
        return first == level;
    }
}
