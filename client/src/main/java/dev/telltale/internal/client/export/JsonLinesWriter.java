package dev.telltale.internal.client.export;

import com.google.gson.stream.JsonWriter;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.protocol.Json;
import java.io.IOException;
import java.io.Writer;

/** Each event as {@code tail --json} prints it. */
record JsonLinesWriter(Writer out) implements FormatWriter {
    @Override
    public void event(EventRecord event) throws IOException {
        JsonWriter json = new JsonWriter(out).beginObject();
        json.name("event").value(event.name()).name("time").value(event.timeNanos());
        json.name("thread").value(event.thread());
        json.name("span").value(Ids.span(event.spanId())).name("parent").value(Ids.span(event.parentId()));
        Json.write(json.name("measurements"), event.measurements());
        Json.write(json.name("metadata"), event.metadata());
        json.name("program").value(event.source().name()).endObject();
        out.write('\n');
    }
}
