package dev.telltale.internal.client.summary;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.LogNames;
import dev.telltale.internal.client.span.SpanNode;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** A log record, and the span that it was written in. Its fields are decoded when they are read. */
public record LogLine(SpanNode span, EventRecord event) {
    static final String EVENT = LogNames.RECORD;

    /** Such as {@code WARN}. */
    public String level() {
        return text("level").toUpperCase(Locale.ROOT);
    }

    public String logger() {
        return text("logger");
    }

    public String message() {
        return text("message");
    }

    public boolean isError() {
        return level().equals("ERROR");
    }

    public boolean isWarningOrError() {
        return isError() || level().startsWith("WARN");
    }

    public boolean hasException() {
        return event.metadata().get("stacktrace") instanceof List;
    }

    private String text(String key) {
        return Objects.toString(event.metadata().get(key), "");
    }
}
