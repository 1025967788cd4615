package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.protocol.Message;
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
        Message reply = context.call("methods", Map.of("class", pattern, "limit", AgentMessages.limit(all, context)));
        List<Message> methods = reply.objects("methods");
        if (methods.isEmpty()) {
            throw new ClientException(AgentMessages.noMatch(
                    "method matches " + pattern, reply, "\"classes WORD\" searches the classes."));
        }
        TextTable<Message> table = new TextTable<>(methods)
                .column("method", Kind.NAME, method -> Line.of(method.text("target")))
                .column("parameters", Kind.TEXT, MethodsCommand::parameters)
                .column("returns", Kind.TEXT, method -> Line.of(simple(method.text("returns")), Style.DIM))
                .column("modifiers", Kind.TEXT, method -> Line.of(method.text("modifiers"), Style.DIM))
                .column("traced", Kind.NAME, method -> Line.of(method.flag("traced") ? "yes" : "", Style.GOOD));
        context.show(ResultView.of(
                methods.stream()
                        .map(method -> AgentMessages.pick(
                                method, "class", "name", "parameters", "returns", "modifiers", "traced"))
                        .toList(),
                table::lines));
        AgentMessages.cutShort(reply, methods.size(), context);
        return ResultView.NONE;
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        return label.equals("CLASS") ? CodeCompletions.complete(word, "", context) : List.of();
    }

    private static Line parameters(Message method) {
        return Line.of(method.texts("parameters").stream()
                .map(MethodsCommand::simple)
                .collect(Collectors.joining(", ", "(", ")")));
    }

    private static String simple(String type) {
        return type.substring(type.lastIndexOf('.') + 1);
    }
}
