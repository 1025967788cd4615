package dev.telltale.internal.repl.metrics;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.reply.MetricInfo;
import dev.telltale.internal.client.request.LibraryProtocol;
import dev.telltale.internal.client.request.MetricProtocol;
import dev.telltale.internal.client.request.ProgramRequest;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "One row for each set of tag values, with figures since the metric was defined. VALUE is a counter's count, a"
                    + " sum, a last value, or the median of a summary or distribution.",
            "On a recording it shows the last values, for the busiest series of each metric."
        },
        examples = {"metrics", "metrics shop.db.query # this name, and those below it", "metrics --json"})
final class MetricsCommand implements CommandAction {
    @Parameters(arity = "0..1", paramLabel = "METRIC", description = "Only metrics that match this pattern")
    private NamePattern pattern = NamePattern.ALL;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        context.requireEvents();
        List<MetricTable.ProgramMetric> all = read(context);
        NamePattern below = NamePattern.parse(pattern + ".**");
        return MetricTable.of(
                        all.stream()
                                .filter(metric -> below.matches(metric.name()))
                                .toList(),
                        context)
                .whenEmpty(
                        all.isEmpty()
                                ? "There are no metrics. To define some: `metric span PREFIX`"
                                : "No metric matches " + pattern + ". To list them all: `metrics`");
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return label.equals("METRIC")
                ? read(context).stream().map(MetricTable.ProgramMetric::name).toList()
                : List.of();
    }

    /** Asks the programs if all are running. Otherwise it returns what they last reported, which has fewer series. */
    static List<MetricTable.ProgramMetric> read(CommandContext context) throws ClientException, InterruptedException {
        List<MetricTable.ProgramMetric> metrics = new ArrayList<>();
        List<Feed> feeds = context.feeds();
        if (!feeds.stream().allMatch(feed -> feed.status().phase() == Feed.Phase.LIVE)) {
            MetricProtocol.STATE.in(context.model()).forEach((source, state) -> add(source.name(), state, metrics));
            return metrics;
        }
        ProgramRequest<List<MetricInfo>> request = MetricProtocol.list();
        for (Feed feed : feeds) {
            // A program with neither the metrics module nor the agent has no metrics, and does not know the command.
            if (feed.send(LibraryProtocol.commands()).contains(request.command())) {
                add(feed.target().label(), feed.send(request), metrics);
            }
        }
        return metrics;
    }

    private static void add(String program, List<MetricInfo> found, List<MetricTable.ProgramMetric> metrics) {
        found.forEach(metric -> metrics.add(new MetricTable.ProgramMetric(program, metric)));
    }
}
