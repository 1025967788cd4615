package dev.telltale.internal.agent.ready.integration;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Notes on the program's objects, by identity: it neither keeps them alive nor calls their {@code hashCode}. */
public final class WeakTable<V> {
    private final Map<Key, V> values = new ConcurrentHashMap<>();
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

    public @Nullable V get(Object key) {
        return values.get(new Key(key, null));
    }

    public @Nullable V remove(Object key) {
        return values.remove(new Key(key, null));
    }

    public void put(Object key, V value) {
        for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
            values.remove((Key) gone);
        }
        values.put(new Key(key, collected), value);
    }

    private static final class Key extends WeakReference<Object> {
        private final int hash;

        Key(Object referent, @Nullable ReferenceQueue<Object> queue) {
            super(referent, queue);
            hash = System.identityHashCode(referent);
        }

        @Override
        public int hashCode() {
            return hash;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            Object referent = get();
            return this == other || (referent != null && other instanceof Key key && key.refersTo(referent));
        }
    }
}
