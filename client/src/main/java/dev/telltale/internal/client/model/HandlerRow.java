package dev.telltale.internal.client.model;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.NamePattern;
import java.util.List;

/** One handler of a program. docs/protocol.md defines the fields, under the state topic {@code handlers}. */
public record HandlerRow(
        String id,
        List<String> patterns,
        String state,
        long calls,
        long timeNanos,
        String kind,
        String where,
        boolean keep,
        String failure,
        String failedOn,
        List<String> stacktrace) {

    public static HandlerRow of(Message handler) {
        return new HandlerRow(
                handler.text("id"),
                handler.texts("patterns"),
                handler.text("state"),
                handler.number("calls"),
                handler.number("time"),
                handler.text("kind"),
                handler.text("where"),
                handler.flag("keep"),
                handler.text("failure"),
                handler.text("failedOn"),
                handler.texts("stacktrace"));
    }

    /** The handlers in the reply to {@code handlers}, {@code attach} or {@code detach}. */
    public static List<HandlerRow> listOf(Message result) {
        return result.objects("handlers").stream().map(HandlerRow::of).toList();
    }

    /** Whether it is attached, and one of its patterns covers the name. */
    public boolean handles(String name) {
        try {
            return state.equals("attached")
                    && patterns.stream()
                            .anyMatch(pattern -> NamePattern.parse(pattern).matches(name));
        } catch (IllegalArgumentException damagedRecording) {
            return false;
        }
    }
}
