package dev.telltale.internal.repl.handlers;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.text.Suggestions;
import dev.telltale.internal.repl.view.HandlerTable;
import dev.telltale.internal.repl.view.HandlerTable.ProgramHandler;
import dev.telltale.internal.repl.view.ResultView;
import java.util.List;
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
        List<ProgramHandler> all = ProgramHandlers.all(context);
        List<ProgramHandler> byId =
                all.stream().filter(each -> each.row().id().equals(wanted)).toList();
        List<ProgramHandler> shown = byId.isEmpty()
                ? all.stream().filter(each -> coversWanted(each.row())).toList()
                : byId;
        return HandlerTable.of(shown, context.targets().size() > 1, !byId.isEmpty())
                .whenEmpty(
                        wanted.isEmpty()
                                ? "There are no handlers. `attach ID PATTERN print` adds one."
                                : "No handler has the id " + wanted + " or covers that prefix."
                                        + Suggestions.didYouMean(wanted, ProgramHandlers.ids(context, row -> true)));
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return label.equals("ID") ? ProgramHandlers.ids(context, row -> true) : List.of();
    }

    private boolean coversWanted(HandlerRow row) {
        return wanted.isEmpty()
                || row.patterns().stream()
                        .anyMatch(pattern -> NamePattern.parse(pattern).matchesAtOrBelow(wanted));
    }
}
