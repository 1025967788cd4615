package dev.telltale.internal.client.model;

import dev.telltale.internal.client.event.EventRecord;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One registered event.
 *
 * @param declared false if only {@code Telltale.execute} has used the name
 * @param count exact, for the time watched: it includes the dropped ones
 * @param latest a recent example, if one has arrived
 * @param missingMeasurements declared measurements that a sampled event came without
 */
public record NameInfo(
        String name,
        boolean declared,
        String description,
        String source,
        List<Field> measurements,
        List<Field> metadata,
        long count,
        long dropped,
        @Nullable EventRecord latest,
        Set<String> missingMeasurements) {
    /** How the agent describes the span of a method that nobody has asked to trace, such as a Spring bean's. */
    public static final String UNASKED_METHOD = "A call of this method";

    /** A declared field. Its type may be empty. */
    public record Field(String key, String type, String description) {}
}
