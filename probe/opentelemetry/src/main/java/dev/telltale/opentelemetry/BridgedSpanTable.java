package dev.telltale.opentelemetry;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A bounded map by span id. Programs may leave spans open for ever, so a full table drops its older half. */
final class BridgedSpanTable<V> {
    static final int MAX_OPEN = 50_000;

    private record Entry<V>(long sequence, V value) {}

    private final Map<Long, Entry<V>> entries = new ConcurrentHashMap<>();
    private final AtomicLong sequence = new AtomicLong();
    private final int capacity;

    BridgedSpanTable(int capacity) {
        this.capacity = capacity;
    }

    void put(long id, V value) {
        long newest = sequence.incrementAndGet();
        entries.put(id, new Entry<>(newest, value));
        if (entries.size() > capacity) {
            entries.values().removeIf(entry -> entry.sequence() <= newest - capacity / 2);
        }
    }

    @Nullable
    V get(long id) {
        return valueOf(entries.get(id));
    }

    @Nullable
    V remove(long id) {
        return valueOf(entries.remove(id));
    }

    private @Nullable V valueOf(@Nullable Entry<V> entry) {
        return entry == null ? null : entry.value();
    }
}
