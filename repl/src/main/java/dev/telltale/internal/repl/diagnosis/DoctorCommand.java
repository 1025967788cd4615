package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.findings.Diagnosis;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.model.StreamTotals;
import dev.telltale.internal.client.settings.Mute;
import dev.telltale.internal.client.settings.MutedFindings;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandHelp(
        text = {
            "Finds CPU hot spots, locks, exhausted pools, sleeps, slow"
                    + " and repeated queries (N+1), stuck requests, frequent errors and more. What costs the most time comes"
                    + " first, with its evidence and the command that shows more.",
            "It works on any JVM, with no preparation. It watches for 4 seconds, or up to 8 if the program does little."
                    + " What this console has already seen counts towards that. `--count` counts traces."
        },
        examples = {
            "doctor",
            "doctor --for 1m # for a program with little traffic",
            "doctor --where path ~ orders",
            "doctor --mute sleep:Poller.java:31 # only this once"
        })
@AutoInstrument(Policy.UNLESS_OWN_SPANS)
final class DoctorCommand implements CommandAction {
    @Option(names = "--mute", paramLabel = MuteText.LABEL, description = "Leave out these findings; see `help mute`")
    private List<String> muteTexts = new ArrayList<>();

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        long began = System.nanoTime();
        List<Mute> mutes = new ArrayList<>();
        for (String text : muteTexts) {
            mutes.add(MuteText.parse(text));
        }
        context.requireEvents();
        boolean live = context.targets().stream().anyMatch(Target::isLive);
        if (!live
                && options.count() == Long.MAX_VALUE
                && context.targets().size()
                        == context.session().targets(context.screen()).size()) {
            Model model = context.model();
            return report(new Doctor(model), model, mutes, context);
        }
        try (Watch watch = context.watch(options)) {
            watch.suppressDropWarning();
            watch.start(new StreamListener() {
                @Override
                public void trace(Trace trace) {
                    if (TraceSelection.anySpanPasses(trace, options.filter())) {
                        watch.count();
                    }
                }
            });
            Model model = watch.model();
            Doctor doctor = new Doctor(model);
            if (live) {
                context.screen().status(Line.of("Watching. Ctrl-C gives the findings so far.", Style.DIM));
            }
            if (live && !options.isBounded()) {
                long earlier = model.merged().count();
                WatchLength length = new WatchLength(
                        watchedNanos(model),
                        System.nanoTime() - began,
                        () -> earlier + watch.counted(),
                        () -> doctor.diagnose(options.filter()).evidence());
                long watching = System.nanoTime();
                watch.await(() -> length.needsMore(System.nanoTime() - watching));
            } else {
                watch.await();
            }
            return report(doctor, model, mutes, context);
        }
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context) {
        return label.equals(MuteText.LABEL) ? MuteText.completions(word, context) : List.of();
    }

    /** The time of the weaving does not count: its samples are dropped, and it has no spans. */
    private static long watchedNanos(Model model) {
        List<ProgramRun> programs = model.sources();
        if (programs.size() == 1 && programs.get(0).samplingObstacle().isEmpty()) {
            return model.profile().usage().sampledNanos();
        }
        StreamTotals totals = model.totals();
        return totals.nowNanos() - totals.sinceNanos();
    }

    private ResultView report(Doctor doctor, Model model, List<Mute> given, CommandContext context)
            throws ClientException, InterruptedException {
        Diagnosis diagnosis = doctor.diagnose(options.filter());
        MutedFindings.Contents stored = MutedFindings.ofUser().read();
        stored.warnings().forEach(context::warn);
        List<Finding> shown = diagnosis.findings().stream()
                .filter(finding -> !stored.hides(finding) && given.stream().noneMatch(mute -> mute.hides(finding)))
                .toList();
        boolean running = context.targets().stream().anyMatch(Target::isLive) && !model.hasEnded();
        Verdict verdict = new Verdict(
                diagnosis,
                shown.size(),
                diagnosis.findings().stream().anyMatch(stored::hides),
                model.totals(),
                running,
                !options.where().isEmpty());
        if (context.json() && (verdict.muted() > 0 || verdict.isInconclusive())) {
            // Otherwise a script's user would read no output as "healthy".
            context.note(verdict.text());
        }
        boolean gone = !running && context.targets().stream().anyMatch(Target::isLive);
        List<String> targets =
                context.session().isLasting() ? List.of() : context.session().wanted();
        return new FindingsView(
                shown,
                verdict,
                gone ? NextCommand.NONE : new NextCommand(true, running, targets),
                model,
                context.session().sources());
    }
}
