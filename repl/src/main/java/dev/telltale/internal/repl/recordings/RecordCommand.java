package dev.telltale.internal.repl.recordings;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.recording.Recorder;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.ResultView;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Mixin;

@CommandHelp(
        text = {
            "Writes every event until Ctrl-C, or until the program exits. `-t FILE` opens the recording in any command,"
                    + " and `-t FILE@10s..20s` a part of it.",
            "With `--where`, a trace is kept whole if anything in it passes. With no console, start the program with"
                    + " `-Dtelltale.record=FILE`."
        },
        examples = {
            "record run.telltale --for 30s",
            "record slow.telltale --where duration > 100ms # only the slow traces"
        })
@AutoInstrument(Policy.IF_NO_EVENTS)
final class RecordCommand implements CommandAction {
    private static final Duration REFRESH = Duration.ofMillis(200);

    @Mixin
    private OutputFile destination = new OutputFile();

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        Path file = destination.path();
        context.requireEvents();
        List<Target> targets = context.targets();
        boolean live = targets.stream().anyMatch(Target::isLive);
        boolean mayReplace = destination.mayReplace(context);
        context.instrumentTargets();
        try (Recorder recorder = Recorder.start(targets, file, mayReplace, options.filter(), options.count())) {
            if (live && !options.isBounded()) {
                context.note("Recording to " + file + ". Ctrl-C stops.");
            }
            await(recorder, live, context);
            Recorder.Result result = recorder.finish();
            result.notes().forEach(live ? context::note : context::warn);
            if (result.dropped() > 0) {
                context.warn(TextFormats.count(result.dropped(), "more event")
                        + " arrived as a count only, because the program emitted faster than they could be sent.");
            }
            return ResultView.message(
                    "Recorded " + TextFormats.count(result.events(), "event") + " to " + file + ". Open it with `-t "
                            + file + "`.",
                    ResultView.object("file", file.toString(), "events", result.events(), "dropped", result.dropped()));
        }
    }

    private void await(Recorder recorder, boolean live, CommandContext context) {
        long began = System.nanoTime();
        long limit = live ? options.forNanos() : Long.MAX_VALUE;
        try {
            for (long elapsed = 0; elapsed < limit; elapsed = System.nanoTime() - began) {
                if (recorder.awaitEnd(Duration.ofNanos(Math.min(REFRESH.toNanos(), limit - elapsed)))) {
                    break;
                }
                String place = live
                        ? "in " + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - began) + "s"
                        : "at " + (int) (recorder.progress() * 100) + "%";
                context.screen()
                        .status(Line.of(TextFormats.count(recorder.events(), "event") + " " + place, Style.DIM));
            }
        } catch (InterruptedException stop) {
            // Ctrl-C is the usual way to end a recording.
        } finally {
            context.screen().status(new Line());
        }
    }
}
