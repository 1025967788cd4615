package dev.telltale.internal.bridge;

import dev.telltale.internal.protocol.SemanticConventions;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives the OpenTelemetry bridge access to {@code SemanticConventions}, which is relocated inside this jar. */
public final class SpanConventions {
    public static final String KIND_KEY = SemanticConventions.KIND_KEY;

    private SpanConventions() {}

    /** The name of a constant of OpenTelemetry's {@code SpanKind}. */
    public static String kind(String spanName, @Nullable Object statedKind) {
        return SemanticConventions.kind(spanName, statedKind).name();
    }

    public static Map<String, Object> attributes(
            String spanName, Map<String, ? extends @Nullable Object> fields, boolean failed) {
        return SemanticConventions.attributes(spanName, fields, failed);
    }
}
