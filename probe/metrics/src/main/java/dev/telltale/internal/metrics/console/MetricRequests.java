package dev.telltale.internal.metrics.console;

import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.extension.CommandRequest;
import dev.telltale.internal.extension.ConsoleSession;
import dev.telltale.internal.metrics.config.MetricText;
import dev.telltale.internal.metrics.config.MetricsFile;
import dev.telltale.internal.metrics.config.TextOptions;
import dev.telltale.internal.metrics.store.MetricDefinition;
import dev.telltale.internal.metrics.store.MetricDraft;
import dev.telltale.internal.metrics.store.MetricRegistry;
import dev.telltale.metrics.Metric;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Defines and removes metrics for a console. */
final class MetricRequests {
    private MetricRequests() {}

    static Map<String, ?> define(CommandRequest request, ConsoleSession session) {
        TextOptions options = new TextOptions(request.object("options").fields(), "name, " + MetricText.SETTINGS);
        Metric.Type type = MetricText.type(request.text("type"));
        String typed = request.text("source");
        Set<String> known = Registry.handles().stream().map(EventHandle::name).collect(Collectors.toSet());
        MetricDraft draft = MetricText.draft(type, resolve(type, typed, known));
        if (type != null) {
            draft.name(typed);
        }
        options.text("name").ifPresent(draft::name);
        MetricText.apply(options, draft);
        List<MetricDefinition> definitions = draft.definitions();
        Map<String, Object> reply = add(definitions, request, session);
        String event = definitions.get(0).events().get(0);
        if (!event.contains("*") && !known.contains(event)) {
            boolean lacksMeasurement = type != null
                    && type != Metric.Type.COUNTER
                    && (known.contains(typed) || known.contains(typed + ".stop"));
            reply.put(
                    "warning",
                    "The program has no event " + event + " yet."
                            + (lacksMeasurement
                                    ? " Did you leave out the measurement, as in " + typed + ".duration?"
                                    : ""));
        }
        return reply;
    }

    static Map<String, ?> load(CommandRequest request, ConsoleSession session) {
        return add(
                MetricsFile.parse(request.text("file"), Base64.getDecoder().decode(request.text("bytes"))),
                request,
                session);
    }

    static Map<String, ?> remove(CommandRequest request) {
        List<String> removed = MetricRegistry.remove(request.text("name"), true);
        if (removed.isEmpty()) {
            throw new IllegalArgumentException(
                    "There is no metric \"" + request.text("name") + "\". \"metrics\" lists them.");
        }
        return Map.of("removed", removed);
    }

    private static Map<String, Object> add(
            List<MetricDefinition> definitions, CommandRequest request, ConsoleSession session) {
        MetricRegistry.add(definitions, session, request.flag("keep"));
        return new LinkedHashMap<>(Map.of("metrics", MetricMessages.of(definitions)));
    }

    /**
     * Converts the typed source into the form that the type needs. A counter may be given a measurement, which it
     * ignores. A span's prefix may stand for its {@code .stop}.
     */
    private static String resolve(Metric.@Nullable Type type, String typed, Set<String> known) {
        if (type == null) {
            return typed.replaceFirst("\\.(start|stop|exception)(\\.duration)?$", "");
        }
        int dot = Math.max(0, typed.lastIndexOf('.'));
        String before = typed.substring(0, dot);
        String last = typed.substring(dot);
        if (type != Metric.Type.COUNTER) {
            return !known.contains(before) && known.contains(before + ".stop") ? before + ".stop" + last : typed;
        } else if (known.contains(typed) || last.matches("\\.(start|stop|exception|\\*+)")) {
            return typed;
        } else if (known.contains(typed + ".stop")) {
            return typed + ".stop";
        } else if (known.contains(before)) {
            return before;
        } else if (last.equals(".count") || last.equals(".duration")) {
            return known.contains(before + ".stop") ? before + ".stop" : before;
        }
        return typed;
    }
}
