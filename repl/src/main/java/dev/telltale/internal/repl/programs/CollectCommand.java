package dev.telltale.internal.repl.programs;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.recording.CollectorFeed;
import dev.telltale.internal.client.recording.CollectorTarget;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import java.time.Duration;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.repl.text.Line;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import dev.telltale.internal.client.otlp.OtlpCollector;
import java.nio.file.Path;
import dev.telltale.internal.client.recording.Recorder;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.command.WatchOptions;
@CommandHelp(
        text = {
            "Takes traces and logs over OTLP/HTTP from programs on this machine, in any language, and opens the REPL on them."
                    + " A trace appears 6 seconds after its last span has arrived, so that it is whole.",
            "With `--record` or `--for`, or with no terminal, it collects until the time is up or Ctrl-C. Any command takes"
                    + " the same target as `-t otlp:4318`, and `telltale -t otlp:4318 ui` opens the dashboard on it."
        },
        examples = {"telltale collect", "telltale collect --record run.telltale --for 1m", "telltale collect --port 4319"})
final class CollectCommand implements CommandAction {
    private static final long REFRESH_MILLIS = 200;

    @Option(names = "--port", paramLabel = "PORT", description = "The port on localhost; 4318 if left out")
    private String port = Integer.toString(CollectorTarget.DEFAULT_PORT);

    @Option(names = "--record", paramLabel = "FILE", description = "Keep what arrives as a recording")
    private @Nullable Path file;

    @Option(names = "--force", description = "Replace that file if it exists")
    private boolean force;

    @Option(
            names = "--for",
            paramLabel = "TIME",
            converter = WatchOptions.Time.class,
            description = "Stop after this long, such as 30s")
    private long forNanos = Long.MAX_VALUE;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        Session session = context.session();
        CollectorTarget target = CollectorTarget.parse("otlp:" + port).orElseThrow();
        Path path = file;
        // The recorder comes first, so that it misses nothing that the model gets.
        try (Recorder recorder =
                path == null ? null : Recorder.start(List.of(target), path, force, Filter.ALL, Long.MAX_VALUE)) {
            CollectorFeed feed = (CollectorFeed) session.connect(List.of(target)).feeds().get(0);
            context.note("Listening for OpenTelemetry. Start your program with:");
            context.note("  `OTEL_EXPORTER_OTLP_ENDPOINT=" + feed.endpoint() + "`");
            context.note("  `OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf`");
            if (recorder == null && forNanos == Long.MAX_VALUE && (session.isLasting() || context.screen().isInteractive())) {
                context.note("A trace appears about 10 seconds after it ends.");
                if (!session.isLasting()) {
                    context.continueInRepl();
                }
                return ResultView.NONE;
            }
            if (forNanos == Long.MAX_VALUE) {
                context.note("Ctrl-C stops.");
            }
            await(feed, recorder, context);
            feed.flush();
            OtlpCollector.Totals totals = feed.totals();
            // A recording of nothing could not be opened, so none is kept.
            boolean kept = recorder != null && totals.spans() + totals.logs() > 0;
            if (recorder != null && kept) {
                recorder.finish();
            }
            return result(totals, kept ? path : null, context);
        }
    }

    private void await(CollectorFeed feed, @Nullable Recorder recorder, CommandContext context) {
        long began = System.nanoTime();
        int warned = 0;
        try {
            while (System.nanoTime() - began < forNanos && (recorder == null || !recorder.awaitEnd(Duration.ZERO))) {
                Thread.sleep(REFRESH_MILLIS);
                OtlpCollector.Totals totals = feed.totals();
                while (warned < totals.refusals().size()) {
                    context.warn("A request was refused. " + totals.refusals().get(warned++).replace('`', '\''));
                }
                context.screen().status(Line.of(counts(totals), Style.DIM));
            }
        } catch (InterruptedException stop) {
            // Ctrl-C is the usual way to end.
        } finally {
            context.screen().status(new Line());
        }
    }

    private ResultView result(OtlpCollector.Totals totals, @Nullable Path kept, CommandContext context) {
        if (totals.invalid() > 0) {
            context.warn("Spans and logs with no valid id or time were left out: " + totals.invalid() + ".");
        }
        String sentence = "Received " + counts(totals) + ".";
        if (kept != null) {
            sentence += " Open them with `-t " + kept + "`.";
        } else if (totals.spans() + totals.logs() == 0) {
            sentence = "Nothing arrived" + (file == null ? "" : ", so no file was written")
                    + ". Check the program's endpoint, and that it sends over HTTP and not gRPC.";
        } else if (!context.session().isLasting()) {
            sentence += " To keep them, add `--record FILE`.";
        }
        return ResultView.message(
                sentence,
                ResultView.object("spans", totals.spans(), "logs", totals.logs(), "file", kept == null ? null : kept.toString()));
    }

    private static String counts(OtlpCollector.Totals totals) {
        return TextFormats.count(totals.spans(), "span") + " and " + TextFormats.count(totals.logs(), "log record");
    }
}
