package dev.telltale.internal.repl.profile;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.ThreadReport;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.reply.ThreadList;
import dev.telltale.internal.client.request.LibraryProtocol;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.command.WaitNotices;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.Suggestions;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "Shows what each thread is doing: its share of a core, its state, its span and its line. If it waits for a lock or"
                    + " a connection, the holder and the holder's line follow. Alike threads are one row, deadlocks come"
                    + " first, and idle threads are only counted.",
            "On a terminal it fills the screen, with its keys on the last line. In a pipe, with THREAD, or after `--for`, it"
                    + " prints once. `--count N` prints N times, a second apart. On a recording it shows the last samples.",
            "A filter can use name, id, state, cpu, span, at, lock, owner and deadlock."
        },
        examples = {
            "threads",
            "threads main # its whole stack; a part of the name will do",
            "threads --all # idle threads too",
            "threads --where state = lock"
        })
@AutoInstrument(Policy.UNLESS_OWN_SPANS)
final class ThreadsCommand implements CommandAction {
    /** A thread's span is known only if it began while a console was sampling, so a new console waits this long. */
    private static final long SETTLE_NANOS = 1_000_000_000;

    @Parameters(arity = "0..*", paramLabel = "THREAD", description = "Show the whole stacks of threads with this name")
    private List<String> words = new ArrayList<>();

    @Option(names = "--all", description = "List idle threads too")
    private boolean all;

    @Mixin
    private WatchOptions options = new WatchOptions();

    private List<String> names = List.of();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        context.requireEvents();
        List<Target> targets = context.targets();
        if (targets.size() > 1) {
            throw new UsageException("\"threads\" shows one program, and " + targets.size()
                    + " are connected. Name one, as in \"-t " + targets.get(0).label() + "\".");
        } else if (!targets.get(0).isLive()) {
            return ofRecording(context);
        }
        boolean fullScreen = words.isEmpty()
                && !options.isBounded()
                && !context.json()
                && context.screen().isInteractive();
        boolean repeating = options.count() != Long.MAX_VALUE;
        if (!fullScreen) {
            boolean settled = context.session().isLasting() && context.session().eventsOn();
            options.defaultFor(settled ? 1 : SETTLE_NANOS);
        }
        try (Watch watch = context.watch(options)) {
            watch.suppressDropWarning();
            watch.start();
            MissingSamples.requireSampling(watch.model(), context);
            Feed feed = watch.feeds().get(0);
            Optional<Screen.Page> page = fullScreen ? context.screen().page() : Optional.empty();
            if (page.isPresent()) {
                try (ThreadsPage live = new ThreadsPage(page.get(), context.screen(), all)) {
                    ThreadsWatcher poller = new ThreadsWatcher(() -> ask(feed), 0, live::show);
                    watch.await(() -> live.refresh() && poller.poll(live.isPaused()));
                    poller.throwIfFailed(feed);
                    return ResultView.all(live.view().stream().toList());
                }
            } else if (repeating) {
                ThreadsWatcher poller = new ThreadsWatcher(() -> ask(feed), SETTLE_NANOS, view -> {
                    if (watch.count()) {
                        context.show(explained(view, context));
                    }
                });
                watch.await(() -> poller.poll(false));
                poller.throwIfFailed(feed);
                return ResultView.NONE;
            } else if (!fullScreen) {
                WaitNotices.awaitSummary(watch, context);
            }
            return explained(ask(feed), context);
        }
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        if (!label.equals("THREAD")) {
            return List.of();
        }
        List<ThreadSnapshot> threads = context.targets().stream().allMatch(Target::isLive)
                ? context.send(LibraryProtocol.threads()).threads()
                : ThreadReport.ofLastSamples(ProfileNames.model(context).profile(), id -> "")
                        .threads();
        return threads.stream().map(ThreadSnapshot::name).sorted().toList();
    }

    private ThreadsReport ask(Feed feed) throws ClientException, InterruptedException {
        ThreadList list = feed.send(LibraryProtocol.threads());
        return view(ThreadReport.of(list.threads()), list.omitted());
    }

    private ResultView ofRecording(CommandContext context) throws ClientException, InterruptedException {
        Model model = context.model();
        ThreadReport report = ThreadReport.ofLastSamples(
                model.profile(),
                id -> model.traceOf(id)
                        .flatMap(trace -> trace.find(id))
                        .map(SpanNode::name)
                        .orElse(""));
        if (report.threads().isEmpty()) {
            throw new ClientException("This recording has no samples of single threads. Use \"threads\" on a running"
                    + " program, or on a new recording from \"record\".");
        }
        context.note("These are the last samples of the threads that were at work when the recording ended.");
        return explained(view(report, 0), context);
    }

    private ThreadsReport view(ThreadReport report, long omitted) {
        names = report.threads().stream().map(ThreadSnapshot::name).toList();
        ThreadReport named = words.isEmpty() ? report : report.named(String.join(" ", words));
        boolean narrowed = !words.isEmpty() || !options.where().isEmpty();
        return new ThreadsReport(named.passing(options.filter()), omitted, all || narrowed, !words.isEmpty());
    }

    /** The view, or a note if it has no thread. */
    private ResultView explained(ThreadsReport view, CommandContext context) {
        if (!view.report().threads().isEmpty()) {
            return view;
        } else if (!options.where().isEmpty()) {
            context.note("No thread passed the filter. `help threads` lists the fields.");
        } else {
            String name = String.join(" ", words);
            List<String> known = new ArrayList<>(names);
            names.forEach(each -> known.add(Workload.ofThread(each).name()));
            String guess = Suggestions.didYouMean(name, known);
            context.note(MissingSamples.plain("No thread has \"" + name + "\" in its name." + guess)
                    + (guess.isEmpty() ? " `threads --all` lists them." : ""));
        }
        return ResultView.NONE;
    }
}
