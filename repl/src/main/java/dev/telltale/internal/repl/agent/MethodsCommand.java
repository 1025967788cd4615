package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.reply.CodeMatches;
import dev.telltale.internal.client.reply.LoadedMethod;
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
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "Lists what a class declares. The package may be left out, and a constructor is called new.",
        examples = {"methods com.acme.Cart", "methods Cart#add*"})
final class MethodsCommand implements CommandAction {
    @Parameters(paramLabel = "CLASS", description = "A class or a pattern, perhaps with #METHOD")
    private String pattern = "";

    @Option(names = "--all", description = "List every match, however many")
    private boolean all;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        CodeMatches<LoadedMethod> reply = context.send(AgentProtocol.methods(pattern, SearchNotes.limit(all, context)));
        List<LoadedMethod> methods = reply.found();
        if (methods.isEmpty()) {
            throw new ClientException(
                    SearchNotes.noMatch("method matches " + pattern, reply, "\"classes WORD\" searches the classes."));
        }
        TextTable<LoadedMethod> table = new TextTable<>(methods)
                .column("method", Kind.NAME, method -> Line.of(method.target()))
                .column("parameters", Kind.TEXT, MethodsCommand::parameters)
                .column("returns", Kind.TEXT, method -> Line.of(simple(method.returns()), Style.DIM))
                .column("modifiers", Kind.TEXT, method -> Line.of(method.modifiers(), Style.DIM))
                .column("traced", Kind.NAME, method -> Line.of(method.traced() ? "yes" : "", Style.GOOD));
        context.show(ResultView.of(methods.stream().map(MethodsCommand::json).toList(), table::lines));
        SearchNotes.noteIfIncomplete(reply, context);
        return ResultView.NONE;
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return label.equals("CLASS") ? CodeCompletions.complete(word, "", context) : List.of();
    }

    private static Map<String, @Nullable Object> json(LoadedMethod method) {
        Map<String, @Nullable Object> object = ResultView.object("class", method.className(), "name", method.name());
        object.put("parameters", method.parameters());
        object.put("returns", method.returns());
        object.put("modifiers", method.modifiers());
        object.put("traced", method.traced());
        return object;
    }

    private static Line parameters(LoadedMethod method) {
        return Line.of(
                method.parameters().stream().map(MethodsCommand::simple).collect(Collectors.joining(", ", "(", ")")));
    }

    private static String simple(String type) {
        return type.substring(type.lastIndexOf('.') + 1);
    }
}
