package dev.telltale;

/**
 * The handle of one span prefix, from {@link Telltale#span}. It is thread-safe: each call of a {@link SpanBuilder} method
 * on it begins a new span.
 */
public interface SpanType extends SpanBuilder {
    String prefix();

    /** Whether a handler or a console would get any of this span's three events now. */
    boolean enabled();

    /** Says what the span covers, on all three of its events. Returns this handle. */
    SpanType describe(String description);

    /** Declares a measurement that the span has when it stops. Returns this handle. */
    SpanType describeMeasurement(String key, String description);

    /** Declares a metadata key. Returns this handle. */
    SpanType describeMetadata(String key, String description);
}
