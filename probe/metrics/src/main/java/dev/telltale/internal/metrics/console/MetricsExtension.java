package dev.telltale.internal.metrics.console;

import dev.telltale.internal.discovery.MetricsService;
import dev.telltale.internal.extension.Extensions;
import java.util.Map;

/** Installs the module's commands. The rest of the module is loaded only when a command is used. */
public final class MetricsExtension implements MetricsService {
    @Override
    public void install() {
        Extensions.state("metrics", MetricMessages::state);
        Extensions.command("metrics", (request, session) -> Map.of("metrics", MetricMessages.all()));
        Extensions.command("metric.define", MetricRequests::define);
        Extensions.command("metric.load", MetricRequests::load);
        Extensions.command("metric.remove", (request, session) -> MetricRequests.remove(request));
        Extensions.command("reporter.start", ReporterRequests::start);
        Extensions.kind(
                "json",
                "Writes each event as a line of JSON to the program's log, or to file=PATH",
                (request, session) -> HandlerKinds.json(request));
        Extensions.kind(
                "webhook",
                "Posts events in batches to url=URL; format=slack and level=warning are optional",
                (request, session) -> HandlerKinds.webhook(request));
        Extensions.kind(
                "async",
                "Emits each event again as async.NAME, on a pool of threads",
                (request, session) -> HandlerKinds.async(request));
    }
}
