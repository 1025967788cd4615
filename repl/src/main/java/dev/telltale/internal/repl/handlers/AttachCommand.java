package dev.telltale.internal.repl.handlers;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.reply.HandlerKindInfo;
import dev.telltale.internal.client.request.HandlerProtocol;
import dev.telltale.internal.client.request.ProgramRequest;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Patterns;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.text.Suggestions;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.EventView;
import dev.telltale.internal.repl.view.HandlerTable;
import dev.telltale.internal.repl.view.HandlerTable.ProgramHandler;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "The kinds are `print` (to this console), `log` (to the program's own log), `count` (which `handlers` shows),"
                    + " `json`, `webhook`, `async` and any that the program offers. With an ID alone, it puts a detached"
                    + " or failed handler back.",
            "Without `--keep`, the handler goes when this console does. From a shell, the command therefore stays until"
                    + " Ctrl-C, `--for` or `--count`."
        },
        examples = {
            "attach slow shop.db.query.stop print --where duration > 10ms",
            "attach errors **.exception log --keep",
            "attach lines shop.** json --set file=events.jsonl",
            "attach audit # put it back"
        })
final class AttachCommand implements CommandAction {
    @Parameters(index = "0", paramLabel = "ID", description = "A name for the handler")
    private String id = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "PATTERN", description = "Its events; commas join several")
    private String patterns = "";

    @Parameters(index = "2", arity = "0..1", paramLabel = "KIND", description = "What it does with each")
    private String kind = "";

    @Option(names = "--keep", description = "Leave it in the program when this console goes")
    private boolean keep;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "An option for the kind; may be repeated")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        check();
        if (patterns.isEmpty()) {
            return HandlerTable.confirmation("Attached " + id + " again.", ProgramHandlers.reattach(id, context));
        } else if (keep || (context.session().isLasting() && !options.isBounded())) {
            return HandlerTable.confirmation(
                    "Attached " + id + ". It stays until `detach " + TextFormats.value(id) + "`"
                            + (keep ? "." : ", or until you leave."),
                    attach(context));
        }
        return hold(context);
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return switch (label) {
            case "ID" -> ProgramHandlers.ids(context, row -> !row.state().equals("attached"));
            case "KIND" -> kinds(context.feeds().get(0));
            default -> List.of();
        };
    }

    private void check() throws UsageException {
        if (patterns.isEmpty()
                && (keep || options.isBounded() || !options.where().isEmpty() || !settings.isEmpty())) {
            throw new UsageException("\"attach ID\" puts a handler back as it was, and takes no options. A new one is"
                    + " made with attach ID PATTERN KIND.");
        } else if (!patterns.isEmpty() && kind.isEmpty()) {
            throw new UsageException("attach needs a KIND after the pattern: print, log or count.");
        } else if (!settings.isEmpty() && kind.matches("print|log|count")) {
            throw new UsageException("A " + kind + " handler has no options. Leave out --set.");
        } else if (keep && options.isBounded()) {
            throw new UsageException("--keep leaves the handler in, and --for and --count take it out. Choose one.");
        } else if (options.count() != Long.MAX_VALUE && !kind.equals("print")) {
            throw new UsageException("--count is for print handlers. Use --for to limit another kind.");
        }
        try {
            patternList().forEach(NamePattern::parse);
        } catch (IllegalArgumentException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }

    private static List<String> kinds(Feed feed) throws ClientException, InterruptedException {
        return feed.send(HandlerProtocol.kinds()).stream()
                .map(HandlerKindInfo::name)
                .toList();
    }

    private List<String> patternList() {
        return patterns.isEmpty() ? List.of() : List.of(patterns.split(",", -1));
    }

    private List<ProgramHandler> attach(CommandContext context) throws ClientException, InterruptedException {
        ProgramRequest<List<HandlerRow>> request =
                HandlerProtocol.attach(id, patternList(), kind, options.where(), settings, keep);
        List<ProgramHandler> attached = new ArrayList<>();
        for (Feed feed : context.feeds()) {
            try {
                attached.addAll(ProgramHandlers.send(feed, request, id));
            } catch (ClientException.UnknownCommand unknown) {
                List<String> kinds = kinds(feed);
                throw new ClientException(
                        "There is no handler kind \"" + kind + "\". Choose from " + String.join(", ", kinds) + "."
                                + Suggestions.didYouMean(kind, kinds),
                        unknown);
            }
        }
        Model model = context.model();
        for (String pattern : patternList()) {
            if (model.prefixes().stream().noneMatch(span -> span.prefix().equals(pattern))) {
                Patterns.warnIfNoFullMatch(NamePattern.parse(pattern), model, context);
            }
        }
        return attached;
    }

    /** Attaches the handler, waits until the watch ends, then detaches it and shows its figures. */
    private ResultView hold(CommandContext context) throws ClientException, InterruptedException {
        try (Watch watch = context.watch(options)) {
            watch.suppressDropWarning();
            watch.startWithoutEvents(HandlerProtocol.onPrint(event -> {
                if (event.handler().equals(id)) {
                    // The REPL already prints the events of every print handler.
                    watch.emit(context.session().isLasting() ? ResultView.NONE : EventView.printed(event));
                }
            }));
            attach(context);
            context.note("Attached " + id + " while this command runs. Ctrl-C ends it; `--keep` would leave it in.");
            if (watch.await() == Watch.Ending.STREAM) {
                return ResultView.NONE;
            }
        }
        List<ProgramHandler> last = ProgramHandlers.detach(id, context);
        boolean quiet = kind.equals("print")
                && last.stream().noneMatch(each -> each.row().state().equals("failed"));
        return quiet ? ResultView.NONE : HandlerTable.of(last, last.size() > 1, false);
    }
}
