package dev.telltale.internal.repl.handlers;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.request.HandlerProtocol;
import dev.telltale.internal.client.request.ProgramRequest;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.text.Suggestions;
import dev.telltale.internal.repl.view.HandlerTable.ProgramHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Reads and changes the handlers of the programs that a command works on. */
public final class ProgramHandlers {
    private ProgramHandlers() {}

    /** Asks the programs if all are running. Otherwise it returns what they last reported. */
    static List<ProgramHandler> all(CommandContext context) throws ClientException, InterruptedException {
        List<ProgramHandler> all = new ArrayList<>();
        List<Feed> feeds = context.feeds();
        if (feeds.stream().allMatch(feed -> feed.status().phase() == Feed.Phase.LIVE)) {
            for (Feed feed : feeds) {
                feed.send(HandlerProtocol.list())
                        .forEach(row -> all.add(new ProgramHandler(feed.target().label(), row)));
            }
        } else {
            HandlerProtocol.STATE
                    .in(context.model())
                    .forEach((source, rows) -> rows.forEach(row -> all.add(new ProgramHandler(source.name(), row))));
        }
        return all;
    }

    public static List<HandlerRow> rows(CommandContext context) throws ClientException, InterruptedException {
        return all(context).stream().map(ProgramHandler::row).toList();
    }

    static List<String> ids(CommandContext context, Predicate<HandlerRow> which)
            throws ClientException, InterruptedException {
        return rows(context).stream().filter(which).map(HandlerRow::id).toList();
    }

    /** The ids of the handlers that receive an event. */
    public static List<String> idsFor(String event, List<HandlerRow> handlers) {
        return handlers.stream()
                .filter(handler -> handler.handles(event))
                .map(HandlerRow::id)
                .toList();
    }

    static List<ProgramHandler> reattach(String id, CommandContext context)
            throws ClientException, InterruptedException {
        return change(HandlerProtocol.reattach(id), id, " A new one needs more: attach ID PATTERN KIND.", context);
    }

    static List<ProgramHandler> detach(String id, CommandContext context) throws ClientException, InterruptedException {
        return change(HandlerProtocol.detach(id), id, "", context);
    }

    /** Sends a request to each program that has the handler, and returns the handler's new rows. */
    private static List<ProgramHandler> change(
            ProgramRequest<List<HandlerRow>> request, String id, String adviceIfUnknown, CommandContext context)
            throws ClientException, InterruptedException {
        List<ProgramHandler> changed = new ArrayList<>();
        List<String> known = new ArrayList<>();
        for (Feed feed : context.feeds()) {
            List<String> own = feed.send(HandlerProtocol.list()).stream()
                    .map(HandlerRow::id)
                    .toList();
            known.addAll(own);
            if (own.contains(id)) {
                changed.addAll(send(feed, request, id));
            }
        }
        if (!known.contains(id)) {
            String guess = Suggestions.didYouMean(id, known);
            throw new ClientException("There is no handler \"" + id + "\"."
                    + (guess.isEmpty() ? " \"handlers\" lists them." : guess)
                    + adviceIfUnknown);
        }
        return changed;
    }

    static List<ProgramHandler> send(Feed feed, ProgramRequest<List<HandlerRow>> request, String id)
            throws ClientException, InterruptedException {
        return feed.send(request).stream()
                .filter(row -> row.id().equals(id))
                .map(row -> new ProgramHandler(feed.target().label(), row))
                .toList();
    }
}
