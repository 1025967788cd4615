package dev.telltale.internal.repl.recordings;

import dev.telltale.internal.client.export.Export;
import dev.telltale.internal.client.export.ExportFormat;
import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.recording.RecordingTarget;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.ResultView;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandHelp(
        text = {
            "The formats are `chrome` (.json, for Perfetto and speedscope), `otlp` (.otlp.json), `folded` (.folded), `jsonl`"
                    + " (.jsonl), `csv` (.csv) and `html` (.html, a flame graph page to attach to a bug report).",
            "In `chrome`, `folded` and `html`, a span's self time opens into sampled frames, whose names begin with ~.",
            "A recording is exported whole. A program is watched for 5 seconds, but in the REPL a plain `export` writes"
                    + " what is retained so far. With `--where`, a trace is kept whole if any of its spans passes."
        },
        examples = {
            "export flame.html",
            "export trace.json --format chrome --for 10s",
            "export slow.csv --where duration > 100ms"
        })
@AutoInstrument(Policy.IF_NO_EVENTS)
final class ExportCommand implements CommandAction {
    private static final long DEFAULT_NANOS = TimeUnit.SECONDS.toNanos(5);

    @Mixin
    private OutputFile destination = new OutputFile();

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "chrome, otlp, folded, jsonl, csv or html; else by the file's name")
    private @Nullable ExportFormat chosen;

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        Path file = destination.path();
        if (file.toString().endsWith(RecordingTarget.EXTENSION)) {
            throw new UsageException(
                    "FILE is the file to write. To export that recording, type \"export flame.html -t " + file + "\".");
        }
        ExportFormat format = Optional.ofNullable(chosen)
                .or(() -> ExportFormat.of(file))
                .orElseThrow(() -> new UsageException("The name " + file
                        + " suggests no format. Add --format with chrome, otlp, folded, jsonl, csv or html."));
        Export.Result result = wantsRetained(context)
                ? Export.of(context.model(), file, format, destination.mayReplace(context))
                : watch(context, file, format);
        List<String> parts = new ArrayList<>();
        if (format != ExportFormat.JSONL) {
            parts.add(TextFormats.count(result.traces(), "trace"));
        }
        if (format == ExportFormat.JSONL || result.events() > 0) {
            parts.add(TextFormats.count(result.events(), "event"));
        }
        if (result.samples() > 0) {
            parts.add(TextFormats.count(result.samples(), "sample"));
        }
        return ResultView.message(
                "Wrote " + String.join(" and ", parts) + " to " + file + " as " + format + ".",
                ResultView.object(
                        "file",
                        file.toString(),
                        "format",
                        format.toString(),
                        "traces",
                        result.traces(),
                        "events",
                        result.events(),
                        "samples",
                        result.samples()));
    }

    private boolean wantsRetained(CommandContext context) throws ClientException, InterruptedException {
        List<Target> targets = context.targets();
        return context.session().isLasting()
                && !options.isBounded()
                && options.filter() == Filter.ALL
                && targets.stream().allMatch(Target::isLive)
                && targets.size() == context.session().targets(context.screen()).size()
                && (context.model().totals().received() > 0
                        || context.model().profile().sampleCount() > 0);
    }

    private Export.Result watch(CommandContext context, Path file, ExportFormat format)
            throws ClientException, InterruptedException {
        String title = context.targets().stream().map(Target::label).collect(Collectors.joining(", "));
        options.defaultFor(DEFAULT_NANOS);
        try (Export export = Export.start(file, format, destination.mayReplace(context), options.filter(), title);
                Watch watch = context.watch(options)) {
            export.limit(watch::count);
            watch.start(export);
            if (watch.isLive()) {
                context.screen().status(Line.of("Watching. Ctrl-C writes what has come so far.", Style.DIM));
            }
            Watch.Ending ending = watch.await(() -> !export.hasFailed());
            if (!watch.isLive() && ending == Watch.Ending.STOPPED && !export.hasFailed()) {
                throw new InterruptedException();
            }
            boolean whole = !watch.isLive() && options.filter() == Filter.ALL && options.count() == Long.MAX_VALUE;
            return whole ? export.finish(watch.model()) : export.finish();
        }
    }
}
