package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.reply.MethodTrace;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.TreeOptions;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "Each call becomes a span, and is printed with all that lies beneath it. In a name, * stands for any text. The"
                    + " package may be left out, an interface or superclass covers its implementations, and a constructor"
                    + " is called new. Lines marked ~ divide a call's self time as its stack samples do.",
            "The methods stay traced, for `top`, `flame` and the rest, until `untrace` or until this console goes. The"
                    + " filter runs inside the program, so calls that fail it cost little and appear in no view."
        },
        examples = {
            "trace com.acme.Cart#total --args --result",
            "trace \"com.acme.repo.*#find*\" --where \"duration > 10ms\"",
            "trace Checkout#pay --depth 2 --count 1 # one call, and what it calls"
        })
final class TraceCommand implements CommandAction {
    static final String TRACED_AS = "Traced as ";

    @Parameters(arity = "1..*", paramLabel = "CLASS#METHOD", description = "The methods to trace")
    private List<String> targets = new ArrayList<>();

    @Mixin
    private TraceFlags flags = new TraceFlags();

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Mixin
    private TreeOptions trees = new TreeOptions();

    /** The span prefixes that are known to belong to this trace. */
    private final Set<String> own = ConcurrentHashMap.newKeySet();

    /**
     * When this trace began. Earlier spans of the same methods belong to another trace, and may lack the requested
     * fields.
     */
    private volatile long sinceNanos = Long.MAX_VALUE;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        boolean keep = flags.with(options.where()).keep();
        if (keep && !options.isBounded()) {
            MethodTrace trace = start(context);
            return ResultView.message(matched(trace) + " The trace stays until `untrace`.", AgentMessages.json(trace));
        }
        try (Watch watch = context.watch(options)) {
            watch.start(printer(watch));
            MethodTrace started = start(context);
            sinceNanos = started.sinceNanos();
            context.note(matched(started) + (options.isBounded() ? "" : " Ctrl-C stops printing."));
            context.screen().status(Line.of("Waiting for a call.", Style.DIM));
            Watch.Ending ending = watch.await();
            if (watch.counted() == 0) {
                context.note(options.where().isEmpty() ? "There was no call." : "No call passed the filter.");
            }
            if (ending != Watch.Ending.STREAM && (keep || context.session().isLasting())) {
                context.note("Still tracing. `untrace` puts the methods back.");
            }
        }
        return ResultView.NONE;
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return label.equals("CLASS#METHOD") ? CodeCompletions.complete(word, "#", context) : List.of();
    }

    private StreamListener printer(Watch watch) {
        TraceSelection selection = TraceSelection.byName(name -> isOwn(name, watch.model()), options.filter());
        return new StreamListener() {
            @Override
            public void trace(Trace trace) {
                selection.in(trace).stream()
                        .map(trace.spans()::get)
                        .filter(span -> span.startNanos() >= sinceNanos)
                        .forEach(span -> watch.emit(trees.view(trace, span)));
            }
        };
    }

    private MethodTrace start(CommandContext context) throws ClientException, InterruptedException {
        MethodTrace trace = context.send(AgentProtocol.trace(targets, flags.with(options.where())));
        AgentMessages.warnOfProblems(trace, context);
        return trace;
    }

    private static String matched(MethodTrace trace) {
        long classes = trace.classes();
        if (classes == 0) {
            return "Matched 0 methods so far. Classes that are loaded later are covered.";
        }
        long followed = trace.followed();
        return "Matched " + TextFormats.count(trace.methods(), "method") + " in "
                + (classes == 1 ? "1 class" : TextFormats.count(classes) + " classes")
                + (followed == 0 ? "." : ", and following " + TextFormats.count(followed) + " more.");
    }

    /**
     * Whether a span belongs to this trace. It checks the span's description, because the reply does not list classes
     * that are loaded later.
     */
    private boolean isOwn(String prefix, Model model) {
        if (!own.contains(prefix)) {
            String description =
                    model.name(prefix + Names.STOP).map(NameInfo::description).orElse("");
            List<String> tracedAs = description.startsWith(TRACED_AS)
                    ? List.of(description.substring(TRACED_AS.length()).split(", "))
                    : List.of();
            if (targets.stream().map(String::strip).anyMatch(tracedAs::contains)) {
                own.add(prefix);
            }
        }
        return own.contains(prefix);
    }
}
