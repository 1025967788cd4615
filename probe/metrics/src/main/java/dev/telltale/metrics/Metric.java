package dev.telltale.metrics;

import dev.telltale.Event;
import dev.telltale.internal.extension.EventFilter;
import dev.telltale.internal.metrics.store.MetricDraft;
import dev.telltale.internal.metrics.store.MetricRegistry;
import dev.telltale.internal.metrics.store.Tag;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Describes a metric, and registers it.
 *
 * <pre>{@code
 * Metric.counter("shop.cache.hit").tags("region").register();
 * Metric.distribution("shop.db.query.stop", "duration")
 *         .tags("table")
 *         .unit(Unit.NANOSECONDS, Unit.MILLISECONDS)
 *         .buckets(1, 5, 25, 100)
 *         .register();
 * }</pre>
 *
 * <p>Each event is tested by {@link #keep}, {@link #drop} and {@link #where}, then measured, then tagged, all on the
 * emitting thread. If the measurement is missing, null, NaN or infinite, or one of your functions throws, the event is
 * skipped: nothing is recorded, and the metric continues. Wherever an event is named, a pattern may be used. A span's
 * prefix stands for its {@code .stop}, unless the program has an event of that name. {@link #span} also covers failures.
 *
 * <p>Use an instance in one chain of calls, on one thread. A bad argument is an {@link IllegalArgumentException}.
 */
public final class Metric {
    /** How a metric aggregates its events. */
    public enum Type {
        COUNTER,
        SUM,
        LAST_VALUE,
        SUMMARY,
        DISTRIBUTION
    }

    private final MetricDraft draft;

    private Metric(MetricDraft draft) {
        this.draft = draft;
    }

    /**
     * Counts events, and is named after the event. It takes no measurement: every counter on an event moves by one each
     * time, whatever the event carries. To count only some, use {@link #keep}; to add up a measurement, use {@link #sum}.
     */
    public static Metric counter(String event) {
        return new Metric(MetricDraft.counter(event));
    }

    /** Adds up a measurement. Like the three that follow, it is named {@code event.measurement}. */
    public static Metric sum(String event, String measurement) {
        return new Metric(MetricDraft.of(Type.SUM, event, measurement));
    }

    /** Holds the latest value of a measurement. */
    public static Metric lastValue(String event, String measurement) {
        return new Metric(MetricDraft.of(Type.LAST_VALUE, event, measurement));
    }

    /** Keeps a measurement's count, sum, least, greatest and quantiles. */
    public static Metric summary(String event, String measurement) {
        return new Metric(MetricDraft.of(Type.SUMMARY, event, measurement));
    }

    /** As {@link #summary}, but reported as buckets, which can be added up across programs. */
    public static Metric distribution(String event, String measurement) {
        return new Metric(MetricDraft.of(Type.DISTRIBUTION, event, measurement));
    }

    /**
     * Three metrics for a span: the counter {@code prefix.count} and the distribution {@code prefix.duration}, of both its
     * endings, and the counter {@code prefix.errors}. Units and buckets apply to the duration, and the rest to all three.
     */
    public static Metric span(String prefix) {
        return new Metric(MetricDraft.span(prefix));
    }

    /** Replaces the default name. A second metric on the same event and measurement needs this. */
    public Metric named(String name) {
        draft.name(name);
        return this;
    }

    /** The description that consoles and Prometheus show, in at most 1,000 characters. */
    public Metric description(String description) {
        draft.description(description);
        return this;
    }

    /**
     * Computes the value with a function. The measurement then only gives the metric its name. If the function returns
     * null, the event is skipped.
     */
    public Metric measuredBy(Function<Event, ? extends @Nullable Number> function) {
        draft.measure(function);
        return this;
    }

    /**
     * Keeps a series for each set of values of these metadata keys. A missing value is empty text, and the value of a
     * secret-looking key is masked. {@code event} is the event's name, unless it has metadata of that key.
     */
    public Metric tags(String... keys) {
        for (String key : keys) {
            draft.tag(Tag.ofMetadata(key));
        }
        return this;
    }

    /**
     * Adds a tag whose value the function computes. The value is copied as for a console: its {@code toString} is not
     * called.
     */
    public Metric tag(String key, Function<Event, ? extends @Nullable Object> function) {
        draft.tag(new Tag(key, function));
        return this;
    }

    /** Takes only the events that pass. Several tests must all pass. */
    public Metric keep(Predicate<Event> test) {
        draft.keep(test);
        return this;
    }

    /** Leaves out the events that pass. */
    public Metric drop(Predicate<Event> test) {
        return keep(test.negate());
    }

    /** As {@link #keep}, in the consoles' filter language: {@code duration > 10ms and table = orders}. */
    public Metric where(String filter) {
        return keep(EventFilter.parse(filter));
    }

    /**
     * Converts each value. The same unit twice only says what the values are, which lets reporters name and convert them.
     * A span's {@code duration} is known to be in nanoseconds.
     */
    public Metric unit(Unit from, Unit to) {
        draft.unit(from, to);
        return this;
    }

    /** Gives a distribution these rising, inclusive upper bounds, in its converted unit, in place of logarithmic ones. */
    public Metric buckets(double... upperBounds) {
        draft.bounds(upperBounds);
        return this;
    }

    /**
     * How far a quantile may be from the true one: 0.001 to 0.5, and 0.01 by default. Halving the error doubles the
     * memory.
     */
    public Metric relativeError(double error) {
        draft.relativeError(error);
        return this;
    }

    /** Caps the tag sets, at 1,000 by default. Later ones share one more series, whose values are all {@code <overflow>}. */
    public Metric maxSeries(int limit) {
        draft.maxSeries(limit);
        return this;
    }

    /**
     * Starts recording, as the handler {@code metric:NAME}, until {@link Metrics#remove}. It starts no thread.
     *
     * @throws IllegalArgumentException if another metric has this name, or a name that a reporter would write in
     *     the same way
     */
    public void register() {
        MetricRegistry.add(draft.definitions());
    }
}
