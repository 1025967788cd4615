package dev.telltale.internal.repl.metrics;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.reply.DefinedMetrics;
import dev.telltale.internal.client.reply.MetricInfo;
import dev.telltale.internal.client.request.MetricProtocol;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.view.ResultView;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "TYPE is `counter`, `sum`, `last_value`, `summary` or `distribution`, and SOURCE is EVENT.MEASUREMENT. A counter"
                    + " needs only the event. `metric span PREFIX` makes three: the count, duration and errors of a span.",
            "The figures are added up inside the program, so they are exact at any rate. `metrics` shows them.",
            "`metric load FILE` defines those of a properties file, and `metric remove NAME` removes one."
        },
        examples = {
            "metric span shop.db.query --tags table",
            "metric counter shop.cache.hit --keep # stays when this console leaves",
            "metric distribution shop.db.query.stop.duration --buckets 1ms,10ms,100ms",
            "metric summary shop.db.query.stop.rows --for 5s --where table = orders # measure, print and remove",
            "metric load metrics.properties",
            "metric remove shop.cache.hit"
        })
final class MetricCommand implements CommandAction {
    private static final List<String> TYPES =
            List.of("counter", "sum", "last_value", "summary", "distribution", "span", "load", "remove");
    /** One byte over the program's limit, so that the program reports a file that is too large. */
    private static final int MAX_FILE_BYTES = (128 << 10) + 1;

    @Parameters(index = "0", paramLabel = "TYPE", description = "What to make of the events; or load, or remove")
    private String type = "";

    @Parameters(index = "1", paramLabel = "SOURCE", description = "EVENT.MEASUREMENT, an event, or a span's prefix")
    private String source = "";

    @Mixin
    private MetricOptions options = new MetricOptions();

    @Option(
            names = "--for",
            paramLabel = "TIME",
            converter = WatchOptions.Time.class,
            description = "Measure this long, then show the figures")
    private long nanos;

    @Option(names = "--keep", description = "Leave it in the program when this console disconnects")
    private boolean keep;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        String verb = checkedType();
        if ((verb.equals("load") || verb.equals("remove")) && !options.given().isEmpty()) {
            throw new UsageException("\"metric " + verb + "\" takes no settings of a metric. Leave them out.");
        } else if (verb.equals("remove") && (keep || nanos > 0)) {
            throw new UsageException("\"metric remove\" takes neither --keep nor --for. Leave them out.");
        } else if (verb.equals("remove")) {
            List<String> removed = context.send(MetricProtocol.remove(source));
            return ResultView.message("Removed " + String.join(", ", removed) + ".", "name", removed);
        }
        DefinedMetrics reply = context.send(
                verb.equals("load")
                        ? MetricProtocol.load(source, readFile(), keep)
                        : MetricProtocol.define(verb, source, options.given(), keep));
        if (!reply.warning().isEmpty()) {
            context.warn(reply.warning());
        }
        List<MetricTable.ProgramMetric> made = listed(reply.metrics(), context);
        List<String> names = made.stream().map(MetricTable.ProgramMetric::name).toList();
        if (nanos > 0) {
            return measure(names, context);
        } else if (MetricCommands.endsWithCommand(context, keep)) {
            context.warn(
                    "The metric ends with this command. Add `--keep` to leave it in the program, or `--for 5s` to measure now.");
        }
        return context.json()
                ? MetricTable.of(made, context)
                : ResultView.message(
                        "Defined " + String.join(", ", names) + ". To see the figures: `metrics`", Map.of());
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return switch (label) {
            case "TYPE" -> TYPES;
            case "UNIT" -> List.of("ns", "us", "ms", "s", "B", "kB", "MB", "GB", "KiB", "MiB", "GiB");
            case "SOURCE" -> MetricCompletions.sources(context.model().names(), word);
            case "KEYS" -> MetricCompletions.tags(context.model().names(), word);
            default -> List.of();
        };
    }

    private String checkedType() throws UsageException {
        String plain = type.toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
        return TYPES.stream()
                .filter(known -> known.replace("_", "").equals(plain))
                .findFirst()
                .orElseThrow(() -> new UsageException("\"" + type
                        + "\" is not a type of metric. Use counter, sum, last_value, summary, distribution or span."));
    }

    /** Ctrl-C ends the wait early, and the figures so far are shown. */
    private ResultView measure(List<String> names, CommandContext context)
            throws ClientException, InterruptedException {
        try {
            TimeUnit.NANOSECONDS.sleep(nanos);
        } catch (InterruptedException stopped) {
            context.note("Stopped early.");
        }
        List<MetricTable.ProgramMetric> measured = listed(context.send(MetricProtocol.list()), context).stream()
                .filter(metric -> names.contains(metric.name()))
                .toList();
        if (!keep) {
            for (MetricTable.ProgramMetric metric : measured) {
                context.send(MetricProtocol.remove(metric.name()));
            }
        }
        return MetricTable.of(measured, context);
    }

    private static List<MetricTable.ProgramMetric> listed(List<MetricInfo> metrics, CommandContext context)
            throws ClientException, InterruptedException {
        String program = context.feed().target().label();
        return metrics.stream()
                .map(metric -> new MetricTable.ProgramMetric(program, metric))
                .toList();
    }

    private byte[] readFile() throws ClientException {
        try (InputStream in = new FileInputStream(source)) {
            return in.readNBytes(MAX_FILE_BYTES);
        } catch (IOException e) {
            throw new ClientException("Cannot read " + e.getMessage() + ". Check the path.", e);
        }
    }
}
