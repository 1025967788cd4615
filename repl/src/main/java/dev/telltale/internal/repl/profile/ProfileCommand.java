package dev.telltale.internal.repl.profile;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.profile.FilteredSamples;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileScope;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.WaitNotices;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "Merges stack samples into a tree of calls. It counts wall time, so waiting counts as much as running. The"
                    + " application's methods are shown with their busiest line, and each library is one row in [brackets]."
                    + " Idle threads are not sampled.",
            "In the REPL it covers all that this console has seen. Otherwise it watches for 5 s, or as `--for` says."
                    + " `--where` and `--count` select traces, as in `flame`."
        },
        examples = {
            "profile # the whole program",
            "profile --running # only what uses the processor",
            "profile GET /orders/{id} # one route; the path alone will do",
            "profile shop.db.query # inside these spans",
            "profile \"worker-*\" # a group of threads",
            "profile --where duration > 100ms # slow requests only"
        })
@AutoInstrument(Policy.UNLESS_OWN_SPANS)
final class ProfileCommand implements CommandAction {
    @Parameters(arity = "0..*", paramLabel = "PATTERN", description = "Only these spans, this route or these threads")
    private List<String> words = new ArrayList<>();

    @Option(names = "--running", description = "Leave out the time in which threads waited")
    private boolean running;

    @Option(names = "--all-frames", description = "Show the frames of libraries and the JDK too")
    private boolean allFrames;

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        ProfileScope scope = new ProfileScope(String.join(" ", words));
        boolean byTrace = !options.where().isEmpty() || options.count() != Long.MAX_VALUE;
        boolean past = !options.isBounded() && WaitNotices.canUseHistory(options, context);
        FilteredSamples filtered = new FilteredSamples(scope, options.filter());
        if (past && byTrace) {
            context.model().traces().forEach(trace -> filtered.add(trace, () -> true));
            if (!filtered.samples().isEmpty()) {
                String source = "in " + TextFormats.count(filtered.traces(), "trace") + " still in memory";
                return result(scope, filtered.samples(), source, List.of(), context);
            }
            past = false;
        }
        options.defaultFor(WaitNotices.DEFAULT_NANOS);
        try (Watch watch = context.watch(past ? WaitNotices.remainingWarmUp(context) : options)) {
            watch.start(byTrace ? collector(filtered, watch) : new StreamListener() {});
            Model model = watch.model();
            if (watch.isLive()) {
                MissingSamples.requireSampling(model, context);
            }
            boolean shared = watch.isLive() && context.session().isLasting();
            Profile before = shared && !past ? model.profile() : Profile.EMPTY;
            WaitNotices.awaitSummary(watch, context);
            Profile after = model.profile();
            List<StackSample> samples = byTrace ? filtered.samples() : scope.samplesBetween(before, after);
            if (samples.isEmpty()) {
                context.note(
                        byTrace && filtered.traces() == 0 && !options.where().isEmpty() && after.sampleCount() > 0
                                ? MissingSamples.ofFilter(scope, model)
                                : MissingSamples.explain(scope, model, watch.isLive()));
                return ResultView.NONE;
            }
            long nanos = after.usage().sampledNanos() - before.usage().sampledNanos();
            String source = byTrace && filtered.traces() > 0
                    ? "in " + TextFormats.count(filtered.traces(), "trace")
                    : "over "
                            + TextFormats.duration(
                                    nanos / Math.max(1, model.sources().size()));
            List<String> parts = scope.isWholeProgram() && !byTrace ? ProfileNames.busiest(after) : List.of();
            return result(scope, samples, source, parts, context);
        }
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return label.equals("PATTERN") ? ProfileNames.completions(word, context) : List.of();
    }

    private StreamListener collector(FilteredSamples filtered, Watch watch) {
        return new StreamListener() {
            @Override
            public void trace(Trace trace) {
                filtered.add(trace, watch::count);
            }

            @Override
            public void samples(ProgramRun source, SampleRound round, long timeNanos) {
                if (options.count() == Long.MAX_VALUE) {
                    filtered.add(source, round);
                }
            }
        };
    }

    private ResultView result(
            ProfileScope scope, List<StackSample> all, String source, List<String> parts, CommandContext context) {
        List<StackSample> samples = all.stream()
                .filter(sample -> !running || sample.activity() == Activity.RUNNING)
                .toList();
        if (samples.isEmpty()) {
            long count = all.stream().mapToLong(StackSample::count).sum();
            context.note("No thread was running in " + TextFormats.count(count, "sample")
                    + ". Leave out `--running` to see what they waited for.");
            return ResultView.NONE;
        }
        String title = scope.isWholeProgram() && !options.where().isEmpty()
                ? "Where " + options.where()
                : ProfileNames.title(scope, all);
        return new ProfileReport(title, source, samples, running, allFrames, parts);
    }
}
