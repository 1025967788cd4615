package dev.telltale;

/**
 * The handle of one event name, from {@link Telltale#event}. It is thread-safe: each {@code measure} or {@code with} on
 * it begins a new event.
 *
 * <p><b>Hand-emitted pairs.</b> An event named {@code p.start} opens a span on its thread, which the next {@code p.stop}
 * or {@code p.exception} there ends. The ending gets a {@code duration} in nanoseconds unless it brings its own. To end
 * a pair on another thread, give both events the same text or number as the metadata {@code span_context}. A start with
 * no registered stop counts as a plain event after one second.
 */
public interface EventType extends EventBuilder {
    String name();

    /** Whether a handler or a console would get this event now. Use it to skip costly preparation. */
    boolean enabled();

    /** Says what the event means, for {@link Telltale#events()} and consoles. Returns this handle. */
    EventType describe(String description);

    /** Declares a measurement that every such event carries. Returns this handle. */
    EventType describeMeasurement(String key, String description);

    /** Declares a metadata key. Returns this handle. */
    EventType describeMetadata(String key, String description);
}
