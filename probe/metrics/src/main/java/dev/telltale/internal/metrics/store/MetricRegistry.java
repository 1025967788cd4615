package dev.telltale.internal.metrics.store;

import dev.telltale.Telltale;
import dev.telltale.internal.extension.ConsoleSession;
import dev.telltale.internal.handler.AttachedHandler;
import dev.telltale.internal.handler.HandlerRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Every metric of the program. Reading takes no lock. Changes take this class's lock. */
public final class MetricRegistry {
    public static final int MAX_METRICS = 1_000;
    private static final Map<String, MetricAggregator> BY_NAME = new ConcurrentSkipListMap<>();
    private static final Map<String, MetricAggregator> BY_EXPORT_NAME = new HashMap<>();

    private MetricRegistry() {}

    /** Adds the program's own metrics: all of them, or none if one is refused. */
    public static void add(List<MetricDefinition> definitions) {
        addAll(definitions, definition -> {
            MetricAggregator aggregate = register(new MetricAggregator(definition, false));
            try {
                Telltale.attach(definition.handlerId(), definition.events(), aggregate);
            } catch (IllegalArgumentException refused) {
                unregister(aggregate);
                throw refused;
            }
            return () -> remove(aggregate);
        });
    }

    /**
     * As {@link #add(List)}, for a console. Unless {@code keep} is set, the metrics are removed when the console
     * disconnects.
     */
    public static void add(List<MetricDefinition> definitions, ConsoleSession session, boolean keep) {
        List<Runnable> undo = addAll(definitions, definition -> {
            // Checked here first, because the probe's own error would be about a handler's id and not about a metric.
            checkFree(definition);
            AttachedHandler attachment = HandlerRegistry.attach(
                    definition.handlerId(),
                    definition.events(),
                    new AttachedHandler.Origin(
                            "metric", "", null, keep, () -> register(new MetricAggregator(definition, true))));
            return () -> HandlerRegistry.remove(attachment);
        });
        if (!keep) {
            undo.forEach(session::onClose);
        }
    }

    /** Removes a metric, or the three of a span shorthand, and returns their names. */
    public static synchronized List<String> remove(String name, boolean byConsole) {
        List<MetricAggregator> found = BY_NAME.containsKey(name)
                ? List.of(BY_NAME.get(name))
                : BY_NAME.values().stream()
                        .filter(metric -> metric.definition.group().equals(name))
                        .toList();
        if (byConsole && found.stream().anyMatch(metric -> !metric.fromConsole)) {
            throw new IllegalArgumentException(
                    "\"" + name + "\" is one of the program's own metrics. To pause it: detach "
                            + found.get(0).definition.handlerId());
        }
        found.forEach(MetricRegistry::remove);
        return found.stream().map(metric -> metric.definition.name()).toList();
    }

    public static int size() {
        return BY_NAME.size();
    }

    /** In order of name. Each is read only when the stream reaches it. */
    public static Stream<MetricSnapshot> snapshots(int maxSeriesEach) {
        return BY_NAME.values().stream().map(metric -> metric.snapshot(maxSeriesEach));
    }

    public static Stream<MetricSnapshot> snapshots() {
        return snapshots(Integer.MAX_VALUE);
    }

    static synchronized void unregister(MetricAggregator metric) {
        if (BY_NAME.remove(metric.definition.name(), metric)) {
            ExportNames.all(metric.definition).forEach(BY_EXPORT_NAME::remove);
        }
    }

    private static void remove(MetricAggregator metric) {
        Telltale.detach(metric.definition.handlerId());
        unregister(metric);
    }

    private static List<Runnable> addAll(
            List<MetricDefinition> definitions, Function<MetricDefinition, Runnable> attach) {
        List<Runnable> undo = new ArrayList<>();
        try {
            definitions.forEach(definition -> undo.add(attach.apply(definition)));
        } catch (RuntimeException refused) {
            undo.forEach(Runnable::run);
            throw refused;
        }
        return undo;
    }

    private static synchronized MetricAggregator register(MetricAggregator metric) {
        checkFree(metric.definition);
        BY_NAME.put(metric.definition.name(), metric);
        ExportNames.all(metric.definition).forEach(name -> BY_EXPORT_NAME.put(name, metric));
        return metric;
    }

    private static synchronized void checkFree(MetricDefinition definition) {
        if (BY_NAME.containsKey(definition.name())) {
            throw new IllegalArgumentException(
                    "A metric named \"" + definition.name() + "\" exists. Remove it, or give this one another name.");
        } else if (BY_NAME.size() >= MAX_METRICS) {
            throw new IllegalArgumentException(
                    "There are " + MAX_METRICS + " metrics, which is the limit. Remove one, or use tags.");
        }
        for (String name : ExportNames.all(definition)) {
            MetricAggregator other = BY_EXPORT_NAME.get(name);
            if (other != null) {
                throw new IllegalArgumentException("The metrics \"" + other.definition.name() + "\" and \""
                        + definition.name() + "\" would both be reported as " + name + ". Give one another name.");
            }
        }
    }
}
