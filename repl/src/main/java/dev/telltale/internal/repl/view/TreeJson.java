package dev.telltale.internal.repl.view;

import com.google.gson.stream.JsonWriter;
import dev.telltale.internal.protocol.Json;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes nested objects without recursion, since a trace may be deeper than a stack. */
public final class TreeJson {
    private TreeJson() {}

    public static <N> String write(
            N root, Function<N, Map<String, @Nullable Object>> fields, Function<N, List<N>> children) {
        StringWriter text = new StringWriter();
        Deque<Iterator<N>> open = new ArrayDeque<>();
        open.push(List.of(root).iterator());
        try (JsonWriter writer = new JsonWriter(text)) {
            while (open.size() > 1 || open.element().hasNext()) {
                if (open.element().hasNext()) {
                    N node = open.element().next();
                    writer.beginObject();
                    for (Map.Entry<String, @Nullable Object> field :
                            fields.apply(node).entrySet()) {
                        Json.write(writer.name(field.getKey()), field.getValue());
                    }
                    writer.name("children").beginArray();
                    open.push(children.apply(node).iterator());
                } else {
                    open.pop();
                    writer.endArray().endObject();
                }
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text.toString();
    }
}
