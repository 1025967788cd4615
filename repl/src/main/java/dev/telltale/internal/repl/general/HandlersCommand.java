package dev.telltale.internal.repl.general;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.text.Suggestions;
import dev.telltale.internal.repl.view.HandlerTable;
import dev.telltale.internal.repl.view.HandlerTable.Owned;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "A handler that throws is detached, and stays listed as failed. `attach ID` puts it back.",
        examples = {"handlers", "handlers audit # with the whole stack trace", "handlers shop.db # those that cover it"
        })
final class HandlersCommand implements CommandAction {
    @Parameters(arity = "0..1", paramLabel = "ID", description = "One handler, or a prefix of event names")
    private String wanted = "";

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        context.requireEvents();
        List<Owned> all = all(context);
        List<Owned> byId =
                all.stream().filter(each -> each.row().id().equals(wanted)).toList();
        List<Owned> shown = byId.isEmpty()
                ? all.stream().filter(each -> coversWanted(each.row())).toList()
                : byId;
        return HandlerTable.of(shown, context.targets().size() > 1, !byId.isEmpty())
                .whenEmpty(
                        wanted.isEmpty()
                                ? "There are no handlers. `attach ID PATTERN print` adds one."
                                : "No handler has the id " + wanted + " or covers that prefix."
                                        + Suggestions.didYouMean(wanted, ids(context, row -> true)));
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return label.equals("ID") ? ids(context, row -> true) : List.of();
    }

    /** Fresh from the programs where they can be asked, else as they last reported them. */
    static List<Owned> all(CommandContext context) throws ClientException, InterruptedException {
        List<Owned> all = new ArrayList<>();
        List<Feed> feeds = context.feeds();
        if (feeds.stream().allMatch(feed -> feed.status().phase() == Feed.Phase.LIVE)) {
            for (Feed feed : feeds) {
                HandlerRow.listOf(feed.call("handlers", Map.of()))
                        .forEach(row -> all.add(new Owned(feed.target().label(), row)));
            }
        } else {
            context.model()
                    .state("handlers")
                    .forEach((source, state) -> state.objects("value")
                            .forEach(row -> all.add(new Owned(source.name(), HandlerRow.of(row)))));
        }
        return all;
    }

    static List<HandlerRow> rows(CommandContext context) throws ClientException, InterruptedException {
        return all(context).stream().map(Owned::row).toList();
    }

    static List<String> ids(CommandContext context, Predicate<HandlerRow> which)
            throws ClientException, InterruptedException {
        return rows(context).stream().filter(which).map(HandlerRow::id).toList();
    }

    /** The ids of those that get an event. */
    static List<String> of(String event, List<HandlerRow> handlers) {
        return handlers.stream()
                .filter(handler -> handler.handles(event))
                .map(HandlerRow::id)
                .toList();
    }

    /** Sends {@code attach} or {@code detach} to each program that has the handler, and returns its new rows. */
    static List<Owned> change(String command, String id, CommandContext context)
            throws ClientException, InterruptedException {
        List<Owned> changed = new ArrayList<>();
        List<String> known = new ArrayList<>();
        for (Feed feed : context.feeds()) {
            List<String> own = HandlerRow.listOf(feed.call("handlers", Map.of())).stream()
                    .map(HandlerRow::id)
                    .toList();
            known.addAll(own);
            if (own.contains(id)) {
                changed.addAll(send(feed, command, id, Map.of("handler", id)));
            }
        }
        if (!known.contains(id)) {
            String guess = Suggestions.didYouMean(id, known);
            throw new ClientException("There is no handler \"" + id + "\"."
                    + (guess.isEmpty() ? " \"handlers\" lists them." : guess)
                    + (command.equals("attach") ? " A new one needs more: attach ID PATTERN KIND." : ""));
        }
        return changed;
    }

    static List<Owned> send(Feed feed, String command, String id, Map<String, ?> arguments)
            throws ClientException, InterruptedException {
        return HandlerRow.listOf(feed.call(command, arguments)).stream()
                .filter(row -> row.id().equals(id))
                .map(row -> new Owned(feed.target().label(), row))
                .toList();
    }

    private boolean coversWanted(HandlerRow row) {
        return wanted.isEmpty()
                || row.patterns().stream()
                        .anyMatch(pattern -> NamePattern.parse(pattern).matchesAtOrBelow(wanted));
    }
}
