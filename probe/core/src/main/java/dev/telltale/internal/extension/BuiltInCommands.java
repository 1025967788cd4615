package dev.telltale.internal.extension;

import dev.telltale.Event;
import dev.telltale.internal.handler.AttachedHandler;
import dev.telltale.internal.handler.HandlerRegistry;
import java.lang.System.Logger;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The commands and handler kinds that every program has. */
final class BuiltInCommands {
    private BuiltInCommands() {}

    static void register() {
        Extensions.state("handlers", HandlerRegistry::toMessages);
        Extensions.command("handlers", (request, session) -> handlers());
        Extensions.command("attach", BuiltInCommands::attach);
        Extensions.command("detach", (request, session) -> {
            HandlerRegistry.suspend(request.text("handler"));
            return handlers();
        });
        Extensions.command("kinds", (request, session) -> Map.of("kinds", kinds()));
        Extensions.command(
                "commands",
                (request, session) ->
                        Map.of("commands", List.copyOf(Extensions.commands().keySet())));

        Extensions.kind(
                "count", "Counts events; handlers shows the number as its calls", (request, session) -> event -> {});
        Extensions.kind(
                "print",
                "Prints each event in this console",
                (request, session) -> new PrintHandler(request.text("handler"), session));
        Extensions.kind(
                "log", "Writes each event to the program's log, as System.Logger \"telltale\"", (request, session) -> {
                    Logger logger = System.getLogger("telltale");
                    return event -> logger.log(Logger.Level.INFO, event::toString);
                });
    }

    private static Map<String, ?> attach(CommandRequest request, ConsoleSession session) {
        String id = request.text("handler");
        String kindName = request.text("kind");
        if (kindName.isEmpty() && request.texts("patterns").isEmpty()) {
            HandlerRegistry.resume(id);
            return handlers();
        }
        Extensions.Kind kind = Extensions.kinds().get(kindName);
        if (kind == null) {
            throw new Extensions.Unknown("There is no handler kind \"" + kindName + "\". This program has: "
                    + String.join(", ", Extensions.kinds().keySet()) + ".");
        }
        String where = request.text("where");
        Predicate<Event> filter = where.isBlank() ? null : EventFilter.parse(where);
        boolean keep = request.flag("keep");
        AttachedHandler attachment = HandlerRegistry.attach(
                id,
                request.texts("patterns"),
                new AttachedHandler.Origin(
                        kindName, where, filter, keep, () -> kind.factory().create(request, session)));
        if (!keep) {
            session.onClose(() -> HandlerRegistry.remove(attachment));
        }
        return handlers();
    }

    private static Map<String, ?> handlers() {
        return Map.of("handlers", HandlerRegistry.toMessages());
    }

    private static List<Map<String, String>> kinds() {
        return Extensions.kinds().entrySet().stream()
                .map(kind -> Map.of(
                        "name", kind.getKey(), "description", kind.getValue().description()))
                .toList();
    }
}
