package dev.telltale.internal.stream;

import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.value.Secrets;
import dev.telltale.internal.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Gives each field key a small id, so that records need not repeat it, and remembers whether it looks secret. */
public final class KeyTable {
    private static final int MAX_KEYS = Math.min(8_192, Records.MAX_KEY_ID);
    private static final int MAX_LENGTH = 128;

    /** Id 0 means that the table is full or the key too long, and its text goes into the record. */
    record Key(String text, int id, boolean secret) {}

    private static final Map<String, Key> BY_TEXT = new ConcurrentHashMap<>();
    private static final List<String> BY_ID = new ArrayList<>();
    /**
     * A cache by hash code. Keys are nearly always literals, so an identity test usually finds them. A race only causes
     * a cache miss.
     */
    private static final @Nullable Key[] RECENT = new Key[1024];

    private static volatile int count;

    private KeyTable() {}

    @SuppressWarnings({"ReferenceEquality", "StringEquality"})
    static Key of(String text) {
        int slot = text.hashCode() & (RECENT.length - 1);
        Key key = RECENT[slot];
        return key != null && (key.text == text || key.text.equals(text)) ? key : lookUp(text, slot);
    }

    /** The highest id so far. */
    public static int count() {
        return count;
    }

    /** The keys with ids above the given one, in order. */
    public static synchronized List<String> after(int id) {
        return List.copyOf(BY_ID.subList(id, BY_ID.size()));
    }

    private static Key lookUp(String text, int slot) {
        Key key = BY_TEXT.get(text);
        if (key == null && (count >= MAX_KEYS || text.length() > MAX_LENGTH)) {
            return new Key(Values.clip(text, MAX_LENGTH), 0, Secrets.isSecret(text));
        } else if (key == null) {
            key = add(text);
        }
        RECENT[slot] = key;
        return key;
    }

    private static synchronized Key add(String text) {
        Key key = BY_TEXT.get(text);
        if (key == null) {
            BY_ID.add(text);
            count = BY_ID.size();
            key = new Key(text, count, Secrets.isSecret(text));
            BY_TEXT.put(text, key);
        }
        return key;
    }
}
