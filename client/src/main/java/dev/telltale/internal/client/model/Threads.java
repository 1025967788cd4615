package dev.telltale.internal.client.model;

import java.util.LinkedHashMap;
import java.util.Map;

/** One program's thread names by id. The least recently used are forgotten, since threads come and go without end. */
final class Threads {
    private static final int MAX_THREADS = 20_000;

    private final Map<Integer, String> names = new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Integer, String> eldest) {
            return size() > MAX_THREADS;
        }
    };

    /** Records come in runs from one thread, so the last answer is nearly always the next. */
    private int lastId;

    private String lastName = "thread-0";

    void put(int id, String name) {
        names.put(id, name);
        lastId = id;
        lastName = name;
    }

    String name(int id) {
        if (id != lastId) {
            lastName = names.computeIfAbsent(id, unnamed -> "thread-" + Integer.toUnsignedString(unnamed));
            lastId = id;
        }
        return lastName;
    }
}
