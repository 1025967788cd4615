package dev.telltale.internal.agent.ready.grpc;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reads and writes the text headers in gRPC's {@code Metadata}. */
final class GrpcHeaders {
    private static final ReflectiveMethod ALL = new ReflectiveMethod("getAll", 1);
    private static final ReflectiveMethod PUT = new ReflectiveMethod("put", 2);

    /** By {@code Metadata}'s class: its keys, by name. */
    private static final ClassValue<Map<String, Object>> KEYS = new ClassValue<>() {
        @Override
        protected Map<String, Object> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private GrpcHeaders() {}

    /** The header's values with commas between them, or null if there is none. */
    static @Nullable String get(Object headers, String name) throws ReflectiveOperationException {
        String joined = null;
        if (ALL.call(headers, key(headers.getClass(), name)) instanceof Iterable<?> values) {
            for (Object value : values) {
                joined = (joined == null ? "" : joined + ",") + value;
            }
        }
        return joined;
    }

    static void put(Object headers, String name, String value) throws ReflectiveOperationException {
        PUT.call(headers, key(headers.getClass(), name), value);
    }

    private static Object key(Class<?> metadata, String name) throws ReflectiveOperationException {
        Object key = KEYS.get(metadata).get(name);
        if (key == null) {
            Field text = metadata.getField("ASCII_STRING_MARSHALLER");
            key = Class.forName(metadata.getName() + "$Key", true, metadata.getClassLoader())
                    .getMethod("of", String.class, text.getType())
                    .invoke(null, name, text.get(null));
            KEYS.get(metadata).put(name, key);
        }
        return key;
    }
}
