package dev.telltale.internal.client.otlp;

import io.opentelemetry.proto.logs.v1.LogRecord;
import io.opentelemetry.proto.trace.v1.Span;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A log record, or an event of a span, with Telltale's names.
 *
 * @param name not yet checked to be a valid name
 * @param span the span that it was written in, or 0
 */
record ReceivedEvent(
        OtlpService service,
        String name,
        String thread,
        long timeNanos,
        long span,
        Map<String, @Nullable Object> fields) {
    private static final List<String> LEVELS = List.of("TRACE", "DEBUG", "INFO", "WARN", "ERROR", "ERROR");

    static ReceivedEvent of(OtlpService service, String scope, LogRecord log) {
        OtlpAttributes attributes = new OtlpAttributes(log.getAttributesList());
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("level", level(log));
        fields.put("logger", OtlpAttributes.cut(scope));
        Object body = OtlpAttributes.plain(log.getBody(), 0);
        fields.put("message", OtlpAttributes.cut(body == null ? log.getEventName() : body.toString()));
        attributes.takeException(fields);
        fields.put("service", service.name());
        String thread = attributes.take("thread.name");
        attributes.addTo(fields);
        long time = log.getTimeUnixNano() != 0 ? log.getTimeUnixNano() : log.getObservedTimeUnixNano();
        return new ReceivedEvent(
                service,
                "log.record",
                thread.isEmpty() ? service.name() : thread,
                time,
                ReceivedSpan.id(log.getSpanId()),
                fields);
    }

    static ReceivedEvent of(OtlpService service, String thread, long span, Span.Event event) {
        OtlpAttributes attributes = new OtlpAttributes(event.getAttributesList());
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        attributes.takeException(fields);
        attributes.addTo(fields);
        return new ReceivedEvent(service, event.getName(), thread, event.getTimeUnixNano(), span, fields);
    }

    /** Each level has four numbers. */
    private static String level(LogRecord log) {
        int number = log.getSeverityNumberValue();
        if (number >= 1 && number <= 4 * LEVELS.size()) {
            return LEVELS.get((number - 1) / 4);
        }
        String text = log.getSeverityText().toUpperCase(Locale.ROOT);
        if (text.matches("FATAL|SEVERE|CRITICAL")) {
            return "ERROR";
        }
        return LEVELS.stream().filter(text::startsWith).findFirst().orElse("INFO");
    }
}
