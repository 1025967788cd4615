package dev.telltale.internal.client.reply;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.protocol.Message;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An event that a {@code print} handler sent to this console.
 *
 * @param timeNanos since 1970
 * @param spanId 16 hex digits, or null outside a span
 * @param skipped how many events before this one were not sent, because the console was too slow
 */
public record PrintedEvent(
        ProgramRun source,
        String handler,
        String name,
        long timeNanos,
        String thread,
        @Nullable String spanId,
        @Nullable String parentId,
        Map<String, @Nullable Object> measurements,
        Map<String, @Nullable Object> metadata,
        long skipped) {
    public static PrintedEvent of(ProgramRun source, Message notice) {
        return new PrintedEvent(
                source,
                notice.text("handler"),
                notice.text("event"),
                notice.number("time"),
                notice.text("thread"),
                notice.has("span") ? notice.text("span") : null,
                notice.has("parent") ? notice.text("parent") : null,
                notice.object("measurements").fields(),
                notice.object("metadata").fields(),
                notice.number("skipped"));
    }
}
