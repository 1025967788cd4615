package dev.telltale.internal.repl.programs;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.otlp.OtlpCollector;
import dev.telltale.internal.client.recording.CollectorFeed;
import dev.telltale.internal.client.recording.CollectorTarget;
import dev.telltale.internal.client.recording.Recorder;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.ResultView;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

@CommandHelp(
        text = {
            "Takes traces and logs over OTLP/HTTP from programs on this machine, in any language, and opens the REPL on them."
                    + " A trace appears 6 seconds after its last span has arrived, so that it is whole.",
            "With `--record` or `--for`, or with no terminal, it collects until the time is up or Ctrl-C. Any command takes"
                    + " the same target as `-t otlp:4318`, and `telltale -t otlp:4318 ui` opens the dashboard on it."
        },
        examples = {
            "telltale collect",
            "telltale collect --record run.telltale --for 1m",
            "telltale collect --port 4319"
        })
final class CollectCommand implements CommandAction {
    private static final long REFRESH_MILLIS = 200;

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The port on localhost; 4318 if left out, and 0 for any free one")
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
        if (file != null) {
            return record(target, file, context);
        }
        CollectorFeed feed =
                (CollectorFeed) session.connect(List.of(target)).feeds().get(0);
        announce(feed, context);
        if (forNanos != Long.MAX_VALUE
                || !(session.isLasting() || context.screen().isInteractive())) {
            return result(await(feed, () -> false, context), null, context);
        }
        context.note("A trace appears about 10 seconds after it ends.");
        if (!session.isLasting()) {
            context.continueInRepl();
        }
        return ResultView.NONE;
    }

    /** This leaves the session's targets as they are. */
    private ResultView record(CollectorTarget target, Path path, CommandContext context)
            throws ClientException, InterruptedException {
        try (CollectorFeed feed = target.open(new Model());
                Recorder recorder = Recorder.start(List.of(feed.target()), path, force, Filter.ALL, Long.MAX_VALUE)) {
            announce(feed, context);
            OtlpCollector.Totals totals = await(feed, () -> recorder.awaitEnd(Duration.ZERO), context);
            if (totals.spans() + totals.logs() == 0) {
                // A recording of nothing could not be opened, so none is kept.
                return result(totals, null, context);
            }
            recorder.finish();
            return result(totals, path, context);
        }
    }

    private static void announce(CollectorFeed feed, CommandContext context) {
        context.note("Listening for OpenTelemetry. Start your program with:");
        context.note("  `OTEL_EXPORTER_OTLP_ENDPOINT=" + feed.endpoint() + "`");
        context.note("  `OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf`");
    }

    /** Says whether collecting cannot go on, as when the disk is full. */
    private interface Failure {
        boolean hasHappened() throws InterruptedException;
    }

    private OtlpCollector.Totals await(CollectorFeed feed, Failure failure, CommandContext context) {
        if (forNanos == Long.MAX_VALUE) {
            context.note("Ctrl-C stops.");
        }
        long began = System.nanoTime();
        int warned = 0;
        try {
            while (System.nanoTime() - began < forNanos && !failure.hasHappened()) {
                Thread.sleep(REFRESH_MILLIS);
                OtlpCollector.Totals totals = feed.totals();
                while (warned < totals.refusals().size()) {
                    context.warn(totals.refusals().get(warned++));
                }
                context.screen().status(Line.of(counts(totals), Style.DIM));
            }
        } catch (InterruptedException stop) {
            // Ctrl-C is the usual way to end.
        } finally {
            context.screen().status(new Line());
        }
        feed.flush();
        return feed.totals();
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
                ResultView.object(
                        "spans", totals.spans(), "logs", totals.logs(), "file", kept == null ? null : kept.toString()));
    }

    private static String counts(OtlpCollector.Totals totals) {
        return TextFormats.count(totals.spans(), "span") + " and " + TextFormats.count(totals.logs(), "log record");
    }
}
