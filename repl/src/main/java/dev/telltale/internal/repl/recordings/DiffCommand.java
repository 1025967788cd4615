package dev.telltale.internal.repl.recordings;

import dev.telltale.internal.client.compare.RunComparison;
import dev.telltale.internal.client.compare.RunSummary;
import dev.telltale.internal.client.compare.SpanChange;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.recording.RecordingTarget;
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
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

@CommandHelp(
        text = {
            "Shows each span's figures in AFTER, and how they changed from BEFORE. Self time is the mean for one call. The"
                    + " spans that added the most time come first.",
            "Below them are the application's methods that gained or lost sampled time, where there are enough samples to"
                    + " tell. With `--json` they are printed only with `--methods`.",
            "With `--fail-over`, the exit status is 1 if a span's p50, p99 or share of failed calls grew by more than that."
                    + " Growth under 10us does not count, nor does a p99 of fewer than 100 calls."
        },
        examples = {
            "diff before.telltale after.telltale",
            "diff main.telltale@5s.. branch.telltale@5s.. --fail-over 20% # a CI gate, without the warm-up"
        })
final class DiffCommand implements CommandAction {
    @Parameters(index = "0", paramLabel = "BEFORE", description = "A recording, or a part of one such as FILE@10s..20s")
    private String before = "";

    @Parameters(index = "1", paramLabel = "AFTER", description = "The recording to compare with it")
    private String after = "";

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
        RecordingTarget first = recording(before);
        RecordingTarget second = recording(after);
        RunComparison comparison = new RunComparison(summarize(first, context), summarize(second, context));
        List<SpanChange> changes = comparison.changes();
        context.show(onlyMethods ? MethodChangeTable.of(comparison) : ChangeTable.of(changes, limit));
        if (!onlyMethods
                && (comparison.before().hasSamples() || comparison.after().hasSamples())) {
            // Text only: scripts expect every JSON object to be a span.
            context.show(ResultView.of(
                    List.of(),
                    layout -> Stream.concat(
                                    Stream.of(Line.of("")), MethodChangeTable.of(comparison).lines(layout).stream())
                            .toList()));
        }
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
        return label.equals("PERCENT") ? List.of("10%", "20%", "50%") : recordingsNear(word);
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
        Model model = RunSummary.newModel();
        try (Feed feed = recording.open(model)) {
            FileProgress.finish(feed, context);
        }
        return RunSummary.of(model);
    }
}
