package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;
import java.util.List;
import java.util.Objects;

/** The method traces that {@code untrace} removed, and how many methods they covered. */
public record RemovedTraces(List<Number> ids, long methods) {
    public static RemovedTraces of(Message message) {
        return new RemovedTraces(
                Objects.requireNonNullElse(NumberLists.read(message, "removed"), List.of()), message.number("methods"));
    }
}
