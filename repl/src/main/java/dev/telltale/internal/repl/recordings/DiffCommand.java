package dev.telltale.internal.repl.recordings;

import dev.telltale.internal.client.compare.FindingChange;
import dev.telltale.internal.client.compare.RouteChange;
import dev.telltale.internal.client.compare.RouteFigures;
import dev.telltale.internal.client.compare.RunChanges;
import dev.telltale.internal.client.compare.RunComparison;
import dev.telltale.internal.client.compare.RunHistory;
import dev.telltale.internal.client.compare.RunSummary;
import dev.telltale.internal.client.compare.SpanChange;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.recording.RecordingTarget;
import dev.telltale.internal.client.settings.MutedFindings;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.FileProgress;
import dev.telltale.internal.repl.command.LineSplitter;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.ResultView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

@CommandHelp(
        text = {
            "With no recording, compares the program with its run before the last restart: by route, and which findings"
                    + " have gone or are new. With one recording, compares the program with that.",
            "With two, it first shows each span's figures in AFTER, and how they changed from BEFORE. Self time is the mean"
                    + " for one call. Below them are the routes, the findings, and the application's methods that gained or"
                    + " lost sampled time. With `--json`, those are printed only with `--by` or `--methods`.",
            "With `--fail-over`, the exit status is 1 if a span's p50, p99 or share of failed calls grew by more than that."
                    + " Growth under 10us does not count, nor does a p99 of fewer than 100 calls. With `--by route`, a route's"
                    + " p50, queries and failures are judged instead."
        },
        examples = {
            "diff # since the restart",
            "diff before.telltale after.telltale",
            "diff before.telltale after.telltale --by sql",
            "diff main.telltale@5s.. branch.telltale@5s.. --fail-over 20% # a CI gate, without the warm-up"
        })
final class DiffCommand implements CommandAction {
    /** What the rows are. */
    enum Grouping {
        SPAN,
        ROUTE,
        SQL,
        FINDING
    }

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "BEFORE",
            description = "A recording, or a part of one such as FILE@10s..20s")
    private String before = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "AFTER", description = "The recording to compare with it")
    private String after = "";

    @Option(names = "--by", paramLabel = "KEY", description = "Show only this: span, route, sql or finding")
    private @Nullable Grouping by;

    @Option(names = "--methods", description = "Show only the methods that gained or lost sampled time")
    private boolean onlyMethods;

    private double limit = Double.POSITIVE_INFINITY;
    private String limitText = "";

    @Option(
            names = "--fail-over",
            paramLabel = "PERCENT",
            description = "Fail if a span got worse by more than this percentage")
    void setLimit(String text) {
        // A bare 0.2 could be a fraction or a percentage.
        if (!text.strip().matches("\\d{1,9}(\\.\\d{1,9})? ?%|[1-9]\\d{0,8}|0")) {
            throw new TypeConversionException(
                    "--fail-over takes a percentage, such as 20% or 0.5%, and not \"" + text + "\".");
        }
        limitText = text.replace("%", "").strip();
        limit = Double.parseDouble(limitText) / 100;
    }

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        if (onlyMethods && by != null) {
            throw new UsageException("`--methods` and `--by` each choose what is shown. Give one of them.");
        } else if (!limitText.isEmpty() && (by == Grouping.SQL || by == Grouping.FINDING)) {
            throw new UsageException("`--fail-over` judges spans or routes. Give `--by route`, or leave `--by` out.");
        }
        RunComparison comparison = compare(context);
        RunChanges changes = RunChanges.of(comparison, MutedFindings.ofUser().read()::hides);
        Grouping rows = Objects.requireNonNullElse(by, after.isEmpty() ? Grouping.ROUTE : Grouping.SPAN);
        boolean hasAllRoutes =
                comparison.before().hasAllRoutes() && comparison.after().hasAllRoutes();
        if (!onlyMethods && rows != Grouping.SPAN && !hasAllRoutes) {
            context.warn(
                    "Some spans are in no route's figures: they came as a count only, or an older Telltale did not save them.");
        }
        context.show(
                onlyMethods
                        ? MethodChangeTable.of(comparison)
                        : switch (rows) {
                            case SPAN -> ChangeTable.of(comparison.changes(), limit);
                            case ROUTE -> RunChangesView.routes(changes, by == null);
                            case SQL -> StatementChangeTable.of(comparison.statementChanges());
                            case FINDING -> RunChangesView.findings(changes);
                        });
        if (!onlyMethods && by == null && rows == Grouping.SPAN) {
            if (hasAllRoutes
                    && changes.routes().stream()
                            .anyMatch(route -> route.workload().kind() == Workload.Kind.ROUTE)) {
                showAsText(RunChangesView.routes(changes, true), context);
            } else if (hasAllRoutes && changes.findings().stream().anyMatch(FindingChange::isChanged)) {
                showAsText(RunChangesView.findings(changes), context);
            }
            if (comparison.before().hasSamples() || comparison.after().hasSamples()) {
                showAsText(MethodChangeTable.of(comparison), context);
            }
        }
        return rows == Grouping.ROUTE
                ? judgeRoutes(changes.routes(), context)
                : judgeSpans(comparison.changes(), context);
    }

    private RunComparison compare(CommandContext context) throws ClientException, InterruptedException {
        if (!after.isEmpty()) {
            RecordingTarget first = recording(before);
            RecordingTarget second = recording(after);
            return new RunComparison(summarize(first, context), summarize(second, context));
        }
        Workspace workspace = context.session()
                .current()
                .filter(open -> context.session().isLasting())
                .orElseThrow(() -> new UsageException(
                        "Give two recordings, as in `diff before.telltale after.telltale`. In the REPL, `diff` alone compares a"
                                + " program with its run before a restart."));
        if (!before.isEmpty()) {
            return new RunComparison(summarize(recording(before), context), RunSummary.of(context.model()));
        }
        return RunHistory.of(workspace)
                .compareNow()
                .orElseThrow(() -> new ClientException(
                        "There is no earlier run to compare with. Restart the program while this console watches, or give a"
                                + " recording, as in \"diff before.telltale\"."));
    }

    /** Scripts expect every JSON object to be a span. */
    private static void showAsText(ResultView view, CommandContext context) {
        context.show(ResultView.of(
                List.of(),
                layout -> Stream.concat(Stream.of(Line.of("")), view.lines(layout).stream())
                        .toList()));
    }

    private ResultView judgeRoutes(List<RouteChange> routes, CommandContext context) throws ClientException {
        if (limitText.isEmpty()) {
            return ResultView.NONE;
        } else if (routes.stream().noneMatch(RouteChange::hasEnough)) {
            throw new ClientException("No route ran " + RouteFigures.MIN_REQUESTS
                    + " times in both runs, so there is nothing to judge. Check that both runs did their work.");
        }
        long worse = routes.stream().filter(route -> route.isWorseBy(limit)).count();
        if (worse > 0) {
            throw new ClientException(
                    TextFormats.count(worse, "route") + " got worse by more than " + limitText + "%.");
        }
        context.note("No route clearly got worse by more than " + limitText + "%.");
        return ResultView.NONE;
    }

    private ResultView judgeSpans(List<SpanChange> changes, CommandContext context) throws ClientException {
        if (limitText.isEmpty()) {
            return ResultView.NONE;
        } else if (changes.stream().noneMatch(SpanChange::ranInBoth)) {
            throw new ClientException(
                    "No span ran in both recordings, so there is nothing to judge. Check that both runs did their work.");
        }
        long worse = changes.stream()
                .filter(change -> !change.regressions(limit).isEmpty())
                .count();
        if (worse > 0) {
            throw new ClientException(TextFormats.count(worse, "span") + " got worse by more than " + limitText + "%.");
        }
        context.note("No span got worse by more than " + limitText + "%.");
        return ResultView.NONE;
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return switch (label) {
            case "PERCENT" -> List.of("10%", "20%", "50%");
            case "KEY" -> List.of("span", "route", "sql", "finding");
            default -> recordingsNear(word);
        };
    }

    private static List<String> recordingsNear(String word) {
        String directory = word.substring(0, word.lastIndexOf('/') + 1);
        try (Stream<Path> files = Files.list(Path.of(LineSplitter.expandTilde(directory)))) {
            return files.map(file -> directory + file.getFileName() + (Files.isDirectory(file) ? "/" : ""))
                    .filter(name -> name.endsWith("/") || name.endsWith(RecordingTarget.EXTENSION))
                    .toList();
        } catch (IOException | InvalidPathException noCompletions) {
            return List.of();
        }
    }

    private static RecordingTarget recording(String text) throws ClientException {
        try {
            return RecordingTarget.narrowed(text).orElseGet(() -> new RecordingTarget(Path.of(text)));
        } catch (InvalidPathException e) {
            throw new UsageException("\"" + text + "\" cannot be a file's name here: " + e.getReason() + ".");
        }
    }

    private static RunSummary summarize(RecordingTarget recording, CommandContext context)
            throws ClientException, InterruptedException {
        Model model = new Model();
        try (Feed feed = recording.open(model)) {
            FileProgress.finish(feed, context);
        }
        return RunSummary.of(model);
    }
}
