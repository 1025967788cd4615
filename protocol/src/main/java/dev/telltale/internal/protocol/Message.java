package dev.telltale.internal.protocol;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object that was received. A field that is missing or has another type is read as empty, zero or false. */
public record Message(Map<String, @Nullable Object> fields) {
    public static Message parse(String json) throws ProtocolException {
        Object value = Json.parse(json);
        if (!(value instanceof Map)) {
            throw new ProtocolException("a message is not a JSON object");
        }
        return of(value);
    }

    /** The object that a plain value holds, or an empty one. */
    public static Message of(@Nullable Object value) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        if (value instanceof Map<?, ?> map) {
            map.forEach((key, field) -> fields.put(String.valueOf(key), field));
        }
        return new Message(fields);
    }

    public boolean has(String key) {
        return fields.get(key) != null;
    }

    public String text(String key) {
        return fields.get(key) instanceof String text ? text : "";
    }

    public long number(String key) {
        return fields.get(key) instanceof Number number ? number.longValue() : 0;
    }

    public boolean flag(String key) {
        return fields.get(key) instanceof Boolean flag && flag;
    }

    public Message object(String key) {
        return of(fields.get(key));
    }

    public List<Message> objects(String key) {
        return list(key).stream().map(Message::of).toList();
    }

    public List<String> texts(String key) {
        return list(key).stream().map(String::valueOf).toList();
    }

    private List<?> list(String key) {
        return fields.get(key) instanceof List<?> list ? list : new ArrayList<>();
    }
}
