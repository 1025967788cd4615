package dev.telltale.internal.extension;

import dev.telltale.Event;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.value.Values;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The filter language, applied inside the program. It sees values as a console would: copied, with secrets masked. */
public final class EventFilter {
    private EventFilter() {}

    /** Throws IllegalArgumentException with the cause if the text is not a filter. Blank text matches everything. */
    public static Predicate<Event> parse(String text) {
        Filter filter = Filter.parse(text);
        return event -> filter.test(name -> field(event, name));
    }

    private static @Nullable Object field(Event event, String name) {
        Number measurement = event.measurement(name);
        if (measurement != null) {
            return Values.copyNumber(measurement);
        }
        Object metadata = event.metadata(name);
        if (metadata != null) {
            return Values.copy(name, metadata);
        }
        return switch (name) {
            case "event", "name" -> event.name();
            case "thread" -> Thread.currentThread().getName();
            case Filter.OUTCOME -> outcome(event);
            default -> null;
        };
    }

    private static @Nullable String outcome(Event event) {
        if (event.error() != null || event.name().endsWith(Names.EXCEPTION)) {
            return "error";
        }
        return event.name().endsWith(Names.STOP) ? "ok" : null;
    }
}
