package dev.telltale.internal.client.export;

import com.google.gson.stream.JsonWriter;
import dev.telltale.internal.client.recording.CallPath;
import dev.telltale.internal.client.span.MergedTree.Node;
import dev.telltale.internal.protocol.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** A page that draws the merged flame graph. It holds names and times, and no field of any span. */
record HtmlWriter(Writer out, String title) implements FormatWriter {
    private static final String DATA = "@DATA@";

    @Override
    public void finish(Node paths) throws IOException {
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
        for (CallPath path : CallPath.inOrder(paths)) {
            Node node = path.node();
            json.beginArray().value(path.depth()).value(Text.escape(node.name()));
            json.value(node.count())
                    .value(node.errors())
                    .value(node.totalNanos())
                    .value(node.selfNanos())
                    .endArray();
        }
        json.endArray().endObject();
        out.write(page.substring(at + DATA.length()));
    }
}
