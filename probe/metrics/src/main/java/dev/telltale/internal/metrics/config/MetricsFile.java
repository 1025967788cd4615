package dev.telltale.internal.metrics.config;

import dev.telltale.internal.metrics.store.MetricDefinition;
import dev.telltale.internal.metrics.store.MetricDraft;
import dev.telltale.metrics.Metric;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Reads metrics from a properties file, whose keys are {@code NAME.SETTING}. */
public final class MetricsFile {
    public static final int MAX_BYTES = 128 << 10;

    private MetricsFile() {}

    /** @throws IllegalArgumentException with the file's name, the metric's and the cause */
    public static List<MetricDefinition> parse(String file, byte[] bytes) {
        String place = file;
        try {
            if (bytes.length > MAX_BYTES) {
                throw new IllegalArgumentException("It is larger than " + (MAX_BYTES >> 10) + " KiB. Split it.");
            }
            List<MetricDefinition> definitions = new ArrayList<>();
            for (Map.Entry<String, Map<String, String>> metric :
                    byMetric(decode(bytes)).entrySet()) {
                place = file + ", metric " + metric.getKey();
                definitions.addAll(draft(metric.getKey(), metric.getValue()).definitions());
            }
            if (definitions.isEmpty()) {
                throw new IllegalArgumentException(
                        "It defines no metric. Add a line such as shop.cache.hit.type=counter");
            }
            return definitions;
        } catch (IllegalArgumentException | IOException e) {
            throw new IllegalArgumentException(place + ": " + e.getMessage(), e);
        }
    }

    private static MetricDraft draft(String name, Map<String, String> settings) {
        TextOptions options = new TextOptions(settings, "type, event, measurement, " + MetricText.SETTINGS);
        Metric.Type type = MetricText.type(options.text("type")
                .orElseThrow(() ->
                        new IllegalArgumentException("It has no type. Add a line such as " + name + ".type=counter")));
        String event = options.text("event").orElse(null);
        String measurement = options.text("measurement").orElse(null);
        MetricDraft draft;
        if (type == null || type == Metric.Type.COUNTER) {
            if (measurement != null) {
                throw new IllegalArgumentException(
                        "A counter or a span takes no measurement. To add one up, use a sum.");
            }
            draft = MetricText.draft(type, event == null ? name : event);
        } else if (event != null && measurement != null) {
            draft = MetricDraft.of(type, event, measurement);
        } else if (event == null && measurement == null) {
            draft = MetricText.draft(type, name);
        } else {
            throw new IllegalArgumentException(
                    "Give both event and measurement, or neither and the name EVENT.MEASUREMENT.");
        }
        draft.name(name);
        MetricText.apply(options, draft);
        return draft;
    }

    private static Map<String, Map<String, String>> byMetric(String text) throws IOException {
        Map<String, Map<String, String>> metrics = new LinkedHashMap<>();
        // By default, Properties silently keeps the last of two lines with the same key.
        new Properties() {
            @Override
            public synchronized @Nullable Object put(Object fullKey, Object value) {
                String key = fullKey.toString();
                int dot = key.lastIndexOf('.');
                if (dot <= 0) {
                    throw new IllegalArgumentException(
                            "The key \"" + key + "\" is not NAME.SETTING, such as shop.cache.hit.type.");
                }
                Map<String, String> settings =
                        metrics.computeIfAbsent(key.substring(0, dot), name -> new LinkedHashMap<>());
                if (settings.put(key.substring(dot + 1), value.toString()) != null) {
                    throw new IllegalArgumentException(
                            "The key \"" + key + "\" is there twice. Each metric needs a name of its own.");
                }
                return null;
            }
        }.load(new StringReader(text));
        return metrics;
    }

    /**
     * Decodes by the byte-order mark, else as UTF-8. Other encodings cannot be detected, and a wrong guess would change
     * a filter's text.
     */
    private static String decode(byte[] bytes) {
        boolean wide = bytes.length >= 2 && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] == -2 && bytes[1] == -1));
        String text = new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                .replace("\ufeff", "")
                .replace('\u00a0', ' ');
        List<String> lines = text.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).strip();
            boolean comment = line.startsWith("#") || line.startsWith("!");
            if (line.indexOf(0) >= 0 || (line.contains("\ufffd") && !comment)) {
                throw new IllegalArgumentException("Line " + (i + 1) + " is not UTF-8. Save the file as UTF-8.");
            }
        }
        return text;
    }
}
