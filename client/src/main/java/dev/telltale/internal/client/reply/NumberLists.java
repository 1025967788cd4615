package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads JSON arrays of numbers. */
final class NumberLists {
    private NumberLists() {}

    /** Null if the message has no such array. An element that is not a number reads as 0. */
    static @Nullable List<Number> read(Message message, String key) {
        return message.fields().get(key) instanceof List<?> list
                ? list.stream()
                        .<Number>map(each -> each instanceof Number number ? number : Long.valueOf(0))
                        .toList()
                : null;
    }
}
