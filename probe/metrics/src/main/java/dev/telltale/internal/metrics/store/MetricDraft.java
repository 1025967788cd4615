package dev.telltale.internal.metrics.store;

import dev.telltale.Event;
import dev.telltale.internal.event.Registry;
import dev.telltale.metrics.Metric;
import dev.telltale.metrics.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a metric while code, a file or a console is still giving them. Each setter refuses a bad value at
 * once.
 */
public final class MetricDraft {
    private static final int MAX_TAGS = 16;
    private static final int MAX_BOUNDS = 100;
    private static final int MAX_SERIES = 100_000;
    private static final int MAX_DESCRIPTION = 1_000;
    private static final Pattern WORD = Pattern.compile("[^\\p{Z}\\p{C}]{1,200}");

    private final Metric.Type type;
    private final boolean span;
    private final String event;
    private final String measurement;
    private final List<Tag> tags = new ArrayList<>();
    private String name;
    private String description = "";
    private @Nullable Function<Event, ? extends @Nullable Number> measure;
    private @Nullable Predicate<Event> filter;
    private @Nullable UnitConversion conversion;
    private LogScale scale = LogScale.within(0.01);
    private double[] bounds = {};
    private int maxSeries = 1_000;

    private MetricDraft(Metric.Type type, boolean span, String event, String measurement, String name) {
        this.type = type;
        this.span = span;
        this.event = word("event", event);
        this.measurement = measurement;
        this.name = name;
    }

    public static MetricDraft counter(String event) {
        return new MetricDraft(Metric.Type.COUNTER, false, event, "", event);
    }

    public static MetricDraft of(Metric.Type type, String event, String measurement) {
        return new MetricDraft(type, false, event, word("measurement", measurement), event + "." + measurement);
    }

    public static MetricDraft span(String prefix) {
        return new MetricDraft(Metric.Type.DISTRIBUTION, true, prefix, "duration", prefix);
    }

    public void name(String text) {
        name = word("metric name", text);
    }

    public void description(String text) {
        require(text.length() <= MAX_DESCRIPTION, "A description has at most " + MAX_DESCRIPTION + " characters.");
        description = text;
    }

    public void measure(Function<Event, ? extends @Nullable Number> function) {
        requireMeasurement("measurement");
        measure = Objects.requireNonNull(function);
    }

    public void keep(Predicate<Event> test) {
        filter = filter == null ? Objects.requireNonNull(test) : filter.and(test);
    }

    public void tag(Tag tag) {
        require(tags.size() < MAX_TAGS, "A metric has at most " + MAX_TAGS + " tags.");
        String label = ExportNames.label(word("tag", tag.key()));
        for (Tag other : tags) {
            require(
                    !ExportNames.label(other.key()).equals(label),
                    "The tags \"" + other.key() + "\" and \"" + tag.key() + "\" are the same to a reporter. Keep one.");
        }
        tags.add(tag);
    }

    public void unit(Unit from, Unit to) {
        requireMeasurement("unit");
        conversion = UnitConversion.between(from, to);
    }

    /** The unit that the metric's figures will have, as far as it is known by now. */
    public @Nullable Unit unit() {
        return conversion().unit();
    }

    public void bounds(double[] upperBounds) {
        require(type == Metric.Type.DISTRIBUTION, "Only a distribution or a span takes buckets.");
        require(
                upperBounds.length > 0 && upperBounds.length <= MAX_BOUNDS,
                "Buckets take 1 to " + MAX_BOUNDS + " bounds.");
        for (int i = 0; i < upperBounds.length; i++) {
            require(
                    Double.isFinite(upperBounds[i]) && (i == 0 || upperBounds[i] > upperBounds[i - 1]),
                    "Bounds must be finite and rising, and " + upperBounds[i] + " is not.");
        }
        bounds = Arrays.stream(upperBounds).map(bound -> bound + 0.0).toArray();
    }

    public void relativeError(double error) {
        require(
                type == Metric.Type.DISTRIBUTION || type == Metric.Type.SUMMARY,
                "Only a summary, a distribution or a span takes a relative error.");
        scale = LogScale.within(error);
    }

    public void maxSeries(int limit) {
        require(limit >= 1 && limit <= MAX_SERIES, "maxSeries is " + limit + ". Give 1 to " + MAX_SERIES + ".");
        maxSeries = limit;
    }

    public List<MetricDefinition> definitions() {
        word("metric name", name);
        if (!span) {
            return List.of(define(name, type, List.of(event)));
        }
        List<String> endings = List.of(event + ".stop", event + ".exception");
        return List.of(
                define(name + ".count", Metric.Type.COUNTER, endings),
                define(name + ".duration", Metric.Type.DISTRIBUTION, endings),
                define(name + ".errors", Metric.Type.COUNTER, endings.subList(1, 2)));
    }

    private MetricDefinition define(String fullName, Metric.Type kind, List<String> events) {
        boolean counts = kind == Metric.Type.COUNTER;
        String key = counts ? "" : measurement;
        Function<Event, ? extends @Nullable Number> read = measure != null ? measure : seen -> seen.measurement(key);
        return new MetricDefinition(
                fullName,
                name,
                kind,
                description,
                events,
                key,
                counts ? null : read,
                filter,
                List.copyOf(tags),
                counts ? UnitConversion.NONE : conversion(),
                counts ? UnitConversion.NONE : spanConversion(),
                scale,
                counts ? new double[0] : bounds,
                maxSeries);
    }

    private UnitConversion conversion() {
        if (conversion != null) {
            return conversion;
        }
        boolean ofSpans = span
                || event.endsWith(".stop")
                || event.endsWith(".exception")
                || event.endsWith("*")
                || Registry.isOnlyASpan(event);
        return ofSpans && readsDuration()
                ? UnitConversion.between(Unit.NANOSECONDS, Unit.NANOSECONDS)
                : UnitConversion.NONE;
    }

    private boolean readsDuration() {
        return measure == null && measurement.equals("duration");
    }

    /** A span's duration is in nanoseconds, even if the unit was given before the name was known to be a span's. */
    private UnitConversion spanConversion() {
        Unit unit = unit();
        return readsDuration() && unit != null && UnitConversion.isTime(unit)
                ? UnitConversion.between(Unit.NANOSECONDS, unit)
                : conversion();
    }

    private void requireMeasurement(String what) {
        require(
                type != Metric.Type.COUNTER,
                "A counter counts its events and takes no " + what + ". To add up a measurement, use a sum.");
    }

    private static String word(String what, String text) {
        require(
                WORD.matcher(text).matches(),
                "The " + what + " needs 1 to 200 characters, with no spaces or control characters.");
        return text;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
