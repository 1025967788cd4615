package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.command.Action;
import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Help;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.view.Column.Kind;
import dev.telltale.internal.repl.view.Table;
import dev.telltale.internal.repl.view.View;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Help(
        text = "Lists what a class declares. The package may be left out, and a constructor is called new.",
        examples = {"methods com.acme.Cart", "methods Cart#add*"})
final class Methods implements Action {
    @Parameters(paramLabel = "CLASS", description = "A class or a pattern, perhaps with #METHOD")
    private String pattern = "";

    @Option(names = "--all", description = "List every match, however many")
    private boolean all;

    @Override
    public View run(Context context) throws ClientException, InterruptedException {
        Message reply = context.call("methods", Map.of("class", pattern, "limit", Reports.limit(all, context)));
        List<Message> methods = reply.objects("methods");
        if (methods.isEmpty()) {
            throw new ClientException(
                    Reports.noMatch("method matches " + pattern, reply, "\"classes WORD\" searches the classes."));
        }
        Table<Message> table = new Table<>(methods)
                .column("method", Kind.NAME, method -> Line.of(method.text("target")))
                .column("parameters", Kind.TEXT, Methods::parameters)
                .column("returns", Kind.TEXT, method -> Line.of(simple(method.text("returns")), Style.DIM))
                .column("modifiers", Kind.TEXT, method -> Line.of(method.text("modifiers"), Style.DIM))
                .column("traced", Kind.NAME, method -> Line.of(method.flag("traced") ? "yes" : "", Style.GOOD));
        context.show(View.of(
                methods.stream()
                        .map(method ->
                                Reports.pick(method, "class", "name", "parameters", "returns", "modifiers", "traced"))
                        .toList(),
                table::lines));
        Reports.cutShort(reply, methods.size(), context);
        return View.NONE;
    }

    @Override
    public List<String> complete(String label, String word, Context context)
            throws ClientException, InterruptedException {
        return label.equals("CLASS") ? CodeWords.complete(word, "", context) : List.of();
    }

    private static Line parameters(Message method) {
        return Line.of(
                method.texts("parameters").stream().map(Methods::simple).collect(Collectors.joining(", ", "(", ")")));
    }

    private static String simple(String type) {
        return type.substring(type.lastIndexOf('.') + 1);
    }
}
