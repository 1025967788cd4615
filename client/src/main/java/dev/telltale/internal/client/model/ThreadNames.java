package dev.telltale.internal.client.model;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One program's thread names by id. The least recently used are forgotten, since threads come and go without end. */
final class ThreadNames {
    private static final int MAX_THREADS = 20_000;
    private static final int CACHED = 1 << 10;

    private final Map<Integer, String> names = new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Integer, String> eldest) {
            return size() > MAX_THREADS;
        }
    };

    /** The last answer for each of some ids: every record asks, and the map reorders itself at each look-up. */
    private final int[] cachedIds = new int[CACHED];

    private final @Nullable String[] cachedNames = new String[CACHED];

    void put(int id, String name) {
        names.put(id, name);
        cachedNames[id & (CACHED - 1)] = null;
    }

    String name(int id) {
        int slot = id & (CACHED - 1);
        String name = cachedNames[slot];
        if (name == null || cachedIds[slot] != id) {
            name = names.computeIfAbsent(id, unnamed -> "thread-" + Integer.toUnsignedString(unnamed));
            cachedIds[slot] = id;
            cachedNames[slot] = name;
        }
        return name;
    }
}
