package dev.telltale.internal.repl.handlers;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.text.Suggestions;
import dev.telltale.internal.repl.view.HandlerTable.Owned;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Reads and changes the handlers of the programs that a command works on. */
public final class ProgramHandlers {
    private ProgramHandlers() {}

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

    public static List<HandlerRow> rows(CommandContext context) throws ClientException, InterruptedException {
        return all(context).stream().map(Owned::row).toList();
    }

    static List<String> ids(CommandContext context, Predicate<HandlerRow> which)
            throws ClientException, InterruptedException {
        return rows(context).stream().filter(which).map(HandlerRow::id).toList();
    }

    /** The ids of those that get an event. */
    public static List<String> idsFor(String event, List<HandlerRow> handlers) {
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
}
