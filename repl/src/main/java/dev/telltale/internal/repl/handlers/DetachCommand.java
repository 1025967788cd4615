package dev.telltale.internal.repl.handlers;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.HandlerTable;
import dev.telltale.internal.repl.view.ResultView;
import java.util.List;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "It works on the program's own handlers too, and that lasts after this console has gone.",
        examples = "detach audit")
final class DetachCommand implements CommandAction {
    @Parameters(paramLabel = "ID", description = "As `handlers` lists it")
    private String id = "";

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        return HandlerTable.confirmation(
                "Detached " + id + ". `attach " + TextFormats.value(id) + "` puts it back.",
                ProgramHandlers.detach(id, context));
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return label.equals("ID")
                ? ProgramHandlers.ids(context, row -> row.state().equals("attached"))
                : List.of();
    }
}
