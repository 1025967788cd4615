package dev.telltale.internal.event;

import dev.telltale.Event;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.value.Values;

/** An event as one line of text that is safe to log: values are copied and masked, control characters escaped. */
final class EventText {
    private EventText() {}

    static String line(Event event) {
        return Text.escape(event.name() + " " + Json.write(Values.copyMeasurements(event)) + " "
                + Json.write(Values.copyMetadata(event)));
    }
}
