package dev.telltale.internal.repl.metrics;

import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.protocol.Names;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What Tab offers for a metric's source and tags. */
final class MetricCompletions {
    private MetricCompletions() {}

    /** Prefixes, events and their measurements, one segment at a time. */
    static List<String> sources(List<NameInfo> events, String word) {
        Set<String> words = new TreeSet<>();
        for (NameInfo event : events) {
            Set<String> measurements = keys(event, true);
            if (event.name().endsWith(Names.STOP) || event.name().endsWith(Names.EXCEPTION)) {
                measurements.add("duration");
            }
            measurements.removeAll(List.of("monotonic_time", "system_time"));
            Stream.concat(
                            Stream.of(Names.prefix(event.name()), event.name()),
                            measurements.stream().map(key -> event.name() + "." + key))
                    .filter(source -> source.startsWith(word))
                    .forEach(source -> {
                        int dot = source.indexOf('.', word.length());
                        words.add(dot < 0 ? source : source.substring(0, dot + 1));
                    });
        }
        return List.copyOf(words);
    }

    /** The metadata keys of all events, after those that the word already lists. */
    static List<String> tags(List<NameInfo> events, String word) {
        String before = word.substring(0, word.lastIndexOf(',') + 1);
        return events.stream()
                .flatMap(event -> keys(event, false).stream())
                .distinct()
                .sorted()
                .map(key -> before + key)
                .toList();
    }

    private static Set<String> keys(NameInfo event, boolean measurements) {
        Set<String> keys = new TreeSet<>();
        (measurements ? event.measurements() : event.metadata()).forEach(field -> keys.add(field.key()));
        if (event.latest() != null) {
            keys.addAll(
                    measurements
                            ? event.latest().measurements().keySet()
                            : event.latest().metadata().keySet());
        }
        return keys;
    }
}
