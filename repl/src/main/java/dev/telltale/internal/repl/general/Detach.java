package dev.telltale.internal.repl.general;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.command.Action;
import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Help;
import dev.telltale.internal.repl.text.Formats;
import dev.telltale.internal.repl.view.HandlerTable;
import dev.telltale.internal.repl.view.View;
import java.util.List;
import picocli.CommandLine.Parameters;

@Help(
        text = "It works on the program's own handlers too, and that lasts after this console has gone.",
        examples = "detach audit")
final class Detach implements Action {
    @Parameters(paramLabel = "ID", description = "As `handlers` lists it")
    private String id = "";

    @Override
    public View run(Context context) throws ClientException, InterruptedException {
        return HandlerTable.confirmation(
                "Detached " + id + ". `attach " + Formats.value(id) + "` puts it back.",
                Handlers.change("detach", id, context));
    }

    @Override
    public List<String> complete(String label, String word, Context context)
            throws ClientException, InterruptedException {
        return label.equals("ID") ? Handlers.ids(context, row -> row.state().equals("attached")) : List.of();
    }
}
