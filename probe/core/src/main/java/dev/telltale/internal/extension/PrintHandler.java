package dev.telltale.internal.extension;

import dev.telltale.Event;
import dev.telltale.Handler;
import dev.telltale.internal.stream.Clock;
import dev.telltale.internal.value.Values;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Sends each event to the console that attached the handler. If that console has gone, it sends to the newest one. */
final class PrintHandler implements Handler {
    private final String id;
    private final ConsoleSession owner;
    private final AtomicLong skipped = new AtomicLong();

    PrintHandler(String id, ConsoleSession owner) {
        this.id = id;
        this.owner = owner;
    }

    @Override
    public void handle(Event event) {
        ConsoleSession session = owner.isOpen() ? owner : owner.newestWatcher();
        if (session == null) {
            return;
        } else if (!session.hasRoom()) {
            skipped.incrementAndGet();
            return;
        }
        long before = skipped.getAndSet(0);
        Map<String, @Nullable Object> notice = new LinkedHashMap<>();
        notice.put("topic", "print");
        notice.put("handler", id);
        notice.put("event", event.name());
        notice.put("time", Clock.epochNanos());
        notice.put("thread", Values.clip(Thread.currentThread().getName()));
        notice.put("span", hex(event.spanId()));
        notice.put("parent", hex(event.parentId()));
        notice.put("measurements", Values.copyMeasurements(event));
        notice.put("metadata", Values.copyMetadata(event));
        notice.put("skipped", before);
        if (!session.notice(notice)) {
            skipped.addAndGet(before + 1);
        }
    }

    private static @Nullable String hex(long spanId) {
        return spanId == 0 ? null : HexFormat.of().toHexDigits(spanId);
    }
}
