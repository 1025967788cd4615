package dev.telltale.internal.metrics.report;

import dev.telltale.internal.metrics.store.MetricSnapshot;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Spells one metric's tag values for StatsD, so that different values never share a spelling. Replacing characters gives
 * {@code a.b} and {@code a/b} the same one. The value that is reported first keeps it, and later ones get a hash of the
 * value added. Adding the hash to every value would rename series that need no change.
 */
final class StatsdTagValues {
    private final StatsdSpelling spelling;
    /** For each tag's key, the value that each spelling stands for. The metric's cap on series bounds it. */
    private final Map<String, Map<String, String>> owners = new HashMap<>();

    StatsdTagValues(boolean dog) {
        spelling = dog ? StatsdSpelling.TAG : StatsdSpelling.SEGMENT;
    }

    /** Gives priority, among the values that are new in this round, to those that need no replacement. */
    void reserveUnchanged(List<MetricSnapshot.Row> rows) {
        for (MetricSnapshot.Row row : rows) {
            row.series().tags().forEach((key, value) -> {
                if (spelling.of(value).equals(value)) {
                    spell(key, value);
                }
            });
        }
    }

    Map<String, String> spell(Map<String, String> tags) {
        Map<String, String> spelled = new LinkedHashMap<>();
        tags.forEach((key, value) -> spelled.put(key, spell(key, value)));
        return spelled;
    }

    private String spell(String key, String value) {
        Map<String, String> taken = owners.computeIfAbsent(key, unused -> new HashMap<>());
        String text = spelling.of(value);
        while (!taken.computeIfAbsent(text, unused -> value).equals(value)) {
            text += "-" + HexFormat.of().toHexDigits(value.hashCode());
        }
        return text;
    }
}
