package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.reply.CodeMatches;
import dev.telltale.internal.client.reply.LoadedClass;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.view.Column.Kind;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.TextTable;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "A word is found anywhere in a name, in any case. In a pattern, * stands for any text. With neither, it"
                + " lists the application's own classes.",
        examples = {"classes", "classes cart", "classes com.acme.*Repository"})
final class ClassesCommand implements CommandAction {
    @Parameters(arity = "0..1", paramLabel = "CLASS", description = "A word or a pattern")
    private String pattern = "";

    @Option(names = "--all", description = "List every match, however many")
    private boolean all;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        CodeMatches<LoadedClass> reply = context.send(AgentProtocol.classes(pattern, SearchNotes.limit(all, context)));
        context.show(new TextTable<>(reply.found())
                .name("name", type -> type.name())
                .text("kind", type -> type.kind())
                .key("loader", type -> type.loader())
                .key("source", type -> type.source())
                .key("application", type -> type.application())
                .column("from", Kind.TEXT, type -> Line.of(place(type.source()), Style.DIM))
                .whenEmpty(SearchNotes.noMatch(
                        "loaded class matches " + (pattern.isEmpty() ? "the application's packages" : pattern),
                        reply,
                        "A class is loaded when it is first used.")));
        SearchNotes.noteIfIncomplete(reply, context);
        return ResultView.NONE;
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return label.equals("CLASS") ? CodeCompletions.complete(word, "", context) : List.of();
    }

    /** The innermost jar or directory. */
    private static String place(String source) {
        return source.replaceFirst("[!/]+$", "").replaceFirst(".*/!?", "");
    }
}
