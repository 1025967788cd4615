package dev.telltale.internal.client.request;

import dev.telltale.internal.client.reply.DefinedMetrics;
import dev.telltale.internal.client.reply.MetricInfo;
import dev.telltale.internal.client.reply.StartedReporter;
import dev.telltale.internal.protocol.Message;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** Requests about metrics and reporters, as docs/metrics.md defines them. With {@code keep}, what is made stays when this console disconnects. */
public final class MetricProtocol {
    /** It has only the busiest series of each metric. */
    public static final StateTopic<List<MetricInfo>> STATE =
            new StateTopic<>("metrics", state -> metrics(state, "value"));

    private MetricProtocol() {}

    /** Current figures, with more series than the state topic has. */
    public static ProgramRequest<List<MetricInfo>> list() {
        return ProgramRequest.query("metrics", Map.of(), reply -> metrics(reply, "metrics"));
    }

    public static ProgramRequest<DefinedMetrics> define(
            String type, String source, Map<String, String> options, boolean keep) {
        return ProgramRequest.change(
                        "metric.define",
                        Map.of("type", type, "source", source, "options", options, "keep", keep),
                        DefinedMetrics::of)
                .loadingAgent();
    }

    /** Defines the metrics of a properties file. Its name is used in error messages only. */
    public static ProgramRequest<DefinedMetrics> load(String fileName, byte[] content, boolean keep) {
        String bytes = Base64.getEncoder().encodeToString(content);
        return ProgramRequest.change(
                        "metric.load", Map.of("file", fileName, "bytes", bytes, "keep", keep), DefinedMetrics::of)
                .loadingAgent();
    }

    /** Returns the names of the removed metrics. The name of a span removes all three of its metrics. */
    public static ProgramRequest<List<String>> remove(String name) {
        return ProgramRequest.change("metric.remove", Map.of("name", name), reply -> reply.texts("removed"));
    }

    public static ProgramRequest<StartedReporter> startReporter(
            String kind, Map<String, String> options, boolean keep) {
        return ProgramRequest.change(
                        "reporter.start", Map.of("kind", kind, "options", options, "keep", keep), StartedReporter::of)
                .loadingAgent();
    }

    private static List<MetricInfo> metrics(Message message, String key) {
        return message.objects(key).stream().map(MetricInfo::of).toList();
    }
}
