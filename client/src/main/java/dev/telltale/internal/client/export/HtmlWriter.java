package dev.telltale.internal.client.export;

import com.google.gson.stream.JsonWriter;
import dev.telltale.internal.protocol.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** A page that draws the merged flame graph. It holds names, code locations and times, but no field of any span. */
record HtmlWriter(Writer out, String title) implements FormatWriter {
    private static final String DATA = "@DATA@";

    @Override
    public void finish(ExportTotals totals) throws IOException {
        String page;
        try (InputStream template = Objects.requireNonNull(HtmlWriter.class.getResourceAsStream("flame.html"))) {
            page = new String(template.readAllBytes(), StandardCharsets.UTF_8);
        }
        int at = page.indexOf(DATA);
        out.write(page, 0, at);
        JsonWriter json = new JsonWriter(out);
        // With < and > escaped, no name can end the element that holds the data.
        json.setHtmlSafe(true);
        json.beginObject().name("title").value(Text.escape(title)).name("paths").beginArray();
        for (FlameBar bar : FlameBar.inOrder(totals)) {
            json.beginArray().value(bar.depth()).value(Text.escape(bar.name()));
            json.value(bar.count()).value(bar.errors()).value(bar.totalNanos()).value(bar.selfNanos());
            if (bar.sampled() || !bar.at().isEmpty()) {
                json.value(bar.sampled()).value(Text.escape(bar.at()));
            }
            json.endArray();
        }
        json.endArray().endObject();
        out.write(page.substring(at + DATA.length()));
    }
}
