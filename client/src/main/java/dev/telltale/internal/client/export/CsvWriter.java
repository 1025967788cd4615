package dev.telltale.internal.client.export;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Json;
import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** RFC 4180, with a row for each span and each plain event. */
final class CsvWriter implements FormatWriter {
    /** What a spreadsheet would run as a formula, or turn into a number, a date or a truth value. */
    private static final Pattern NOT_TEXT = Pattern.compile(
            "(?isU)\\s*+[=+\\-@\\uff1d\\uff0b\\uff0d\\uff20'].*|[\\t\\r].*|[\\s.(]*+\\d[\\d\\s.,:/%e+\\-)]*+|true|false");

    /** Where the list separator is a semicolon, a spreadsheet begins a cell after each, and after a line break. */
    private static final Pattern INNER_FORMULA = Pattern.compile("(?<=[;\\t\\r\\n])(?=[ \"]{0,64}+[=+\\-@])");

    private final Writer out;

    CsvWriter(Writer out) throws IOException {
        this.out = out;
        // Without the mark, Excel reads the file in the machine's legacy code page.
        out.write(
                "\ufefftime,type,name,duration_ns,self_ns,status,trace,span,parent,thread,program,measurements,metadata\r\n");
    }

    @Override
    public void trace(Trace trace) throws IOException {
        String traceId = trace.traceId();
        for (SpanNode span : trace.spans()) {
            FieldValues fields = span.fields();
            row(
                    time(span.startNanos()),
                    "span",
                    text(span.name()),
                    Long.toString(span.durationNanos()),
                    Long.toString(span.selfNanos()),
                    span.status().label(),
                    id(traceId),
                    id(Ids.span(span.id())),
                    id(Ids.span(span.parentId())),
                    text(span.thread()),
                    text(span.source().name()),
                    json(fields.measurements()),
                    json(fields.metadata()));
        }
    }

    @Override
    public void event(EventRecord event) throws IOException {
        row(
                time(event.timeNanos()),
                "event",
                text(event.name()),
                event.durationNanos() < 0 ? "" : Long.toString(event.durationNanos()),
                "",
                "",
                "",
                id(Ids.span(event.spanId())),
                id(Ids.span(event.parentId())),
                text(event.thread()),
                text(event.source().name()),
                json(event.measurements()),
                json(event.metadata()));
    }

    private void row(String... cells) throws IOException {
        out.write(String.join(",", cells));
        out.write("\r\n");
    }

    private static String time(long epochNanos) {
        return Instant.ofEpochSecond(0, epochNanos).toString();
    }

    /** Bare hex digits such as 12e4567890123456 would be read as a number. */
    private static String id(@Nullable String hex) {
        return hex == null ? "" : "0x" + hex;
    }

    private static String json(Map<String, ?> fields) {
        return fields.isEmpty() ? "" : text(Json.write(fields));
    }

    private static String text(String text) {
        String safe = (NOT_TEXT.matcher(text).matches() ? "'" : "")
                + INNER_FORMULA.matcher(text).replaceAll("'");
        return '"' + safe.replace("\"", "\"\"") + '"';
    }
}
