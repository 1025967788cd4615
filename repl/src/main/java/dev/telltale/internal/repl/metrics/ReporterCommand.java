package dev.telltale.internal.repl.metrics;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.reply.StartedReporter;
import dev.telltale.internal.client.request.MetricProtocol;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.view.ResultView;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "The reporter runs inside the program and covers every metric. `handlers` lists it, and `detach` stops it.",
            "`prometheus` serves /metrics. Settings: port (9464), host (127.0.0.1).",
            "`statsd` and `dogstatsd` send what each metric gained. Settings: host (127.0.0.1), port (8125), socket, prefix,"
                    + " interval (10s), maxPacketBytes (1472).",
            "`poller` emits the events vm.memory, vm.threads, vm.gc and vm.process. Setting: interval (1s)."
        },
        examples = {
            "reporter prometheus --keep",
            "reporter dogstatsd --set host=stats.internal --set prefix=shop",
            "reporter poller --set interval=5s"
        })
final class ReporterCommand implements CommandAction {
    private static final List<String> KINDS = List.of("prometheus", "statsd", "dogstatsd", "poller");

    @Parameters(paramLabel = "KIND", description = "prometheus, statsd, dogstatsd or poller")
    private String kind = "";

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting; may be given several times")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Option(names = "--keep", description = "Leave it running when this console disconnects")
    private boolean keep;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        if (!KINDS.contains(kind)) {
            throw new UsageException(
                    "\"" + kind + "\" is not a reporter. Use prometheus, statsd, dogstatsd or poller.");
        } else if (MetricCommands.endsWithCommand(context, keep)) {
            throw new UsageException(
                    "The reporter would stop as soon as this command returns. Add --keep, or use the REPL.");
        }
        StartedReporter started = context.send(MetricProtocol.startReporter(kind, settings, keep));
        String doing = switch (kind) {
            case "prometheus" -> "Serving ";
            case "poller" -> "Emitting ";
            default -> "Sending to ";
        };
        return ResultView.message(
                doing + started.address() + (keep ? "" : " while this console is connected") + ". To stop: `detach "
                        + started.handlerId() + "`",
                ResultView.object("id", started.handlerId(), "address", started.address()));
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context) {
        return switch (label) {
            case "KIND" -> KINDS;
            case "KEY=VALUE" -> List.of("host=", "port=", "socket=", "prefix=", "interval=", "maxPacketBytes=");
            default -> List.of();
        };
    }
}
