package dev.telltale.internal.extension;

import dev.telltale.internal.protocol.Message;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The arguments of a command. An argument that is missing or has another type is read as empty, zero or false. */
public record CommandRequest(Map<String, @Nullable Object> fields) {
    public String text(String key) {
        return new Message(fields).text(key);
    }

    public long number(String key) {
        return new Message(fields).number(key);
    }

    public boolean flag(String key) {
        return new Message(fields).flag(key);
    }

    public List<String> texts(String key) {
        return new Message(fields).texts(key);
    }

    public CommandRequest object(String key) {
        return new CommandRequest(new Message(fields).object(key).fields());
    }
}
