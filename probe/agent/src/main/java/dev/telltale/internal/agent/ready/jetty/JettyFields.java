package dev.telltale.internal.agent.ready.jetty;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads Jetty's {@code HttpFields}, which are alike in all versions. */
final class JettyFields {
    private static final ReflectiveMethod VALUES = new ReflectiveMethod("getValuesList", List.of("java.lang.String"));
    private static final ReflectiveMethod COMMITTED = new ReflectiveMethod("isCommitted", 0);

    private JettyFields() {}

    static @Nullable String header(@Nullable Object fields, String name) throws ReflectiveOperationException {
        return VALUES.call(fields, name) instanceof List<?> values && !values.isEmpty()
                ? values.stream().map(String::valueOf).collect(Collectors.joining(","))
                : null;
    }

    /** Another thread may change the headers until they are sent, and clears them for the next request. */
    static @Nullable String contentType(@Nullable Object response, ReflectiveMethod fields)
            throws ReflectiveOperationException {
        try {
            return Boolean.TRUE.equals(COMMITTED.call(response)) ? header(fields.call(response), "Content-Type") : null;
        } catch (InvocationTargetException recycled) {
            return null;
        }
    }
}
