package dev.telltale.opentelemetry;

import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.data.EventData;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hides the differences between versions of the SDK, from 1.19 on. */
final class SdkVersions {
    private static final boolean HAS_GET_ATTRIBUTES = find(ReadableSpan.class.getName(), "getAttributes") != null;

    /** The interface moved out of an internal package in 1.44. */
    private static final @Nullable Method GET_EXCEPTION = Stream.of("data", "internal.data")
            .map(place -> find("io.opentelemetry.sdk.trace." + place + ".ExceptionEventData", "getException"))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);

    private SdkVersions() {}

    static Attributes attributes(ReadableSpan span) {
        return HAS_GET_ATTRIBUTES ? span.getAttributes() : span.toSpanData().getAttributes();
    }

    /** The throwable that {@code Span.recordException} was given, or null for any other event. */
    static @Nullable Throwable exception(EventData event) {
        if (GET_EXCEPTION == null || !GET_EXCEPTION.getDeclaringClass().isInstance(event)) {
            return null;
        }
        try {
            return (Throwable) GET_EXCEPTION.invoke(event);
        } catch (ReflectiveOperationException inaccessible) {
            // On the module path, old versions do not export the package. The span still fails, by its status.
            return null;
        }
    }

    private static @Nullable Method find(String className, String methodName) {
        try {
            return Class.forName(className, false, ReadableSpan.class.getClassLoader())
                    .getMethod(methodName);
        } catch (ReflectiveOperationException absent) {
            return null;
        }
    }
}
