package dev.telltale.internal.repl.general;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.repl.command.Action;
import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Help;
import dev.telltale.internal.repl.text.Suggestions;
import dev.telltale.internal.repl.view.Definition;
import dev.telltale.internal.repl.view.DefinitionView;
import dev.telltale.internal.repl.view.View;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Help(
        text = "Lists the declared fields, and any others that the latest example had. Filters can use them all.",
        examples = {"describe shop.db.query # a span", "describe shop.cache.hit # an event"})
final class Describe implements Action {
    @Parameters(paramLabel = "NAME", description = "An event, or a span's prefix")
    private String name = "";

    @Mixin
    private Glance glance = new Glance();

    @Override
    public View run(Context context) throws ClientException, InterruptedException {
        Model model = glance.model(context);
        Definition definition = Definition.find(name, model).orElseThrow(() -> unknown(model));
        List<HandlerRow> handlers = Handlers.rows(context);
        return new DefinitionView(
                definition,
                definition.events().stream()
                        .flatMap(event -> Handlers.of(event.name(), handlers).stream())
                        .distinct()
                        .toList());
    }

    private ClientException unknown(Model model) {
        List<String> known = model.names().stream()
                .map(NameInfo::name)
                .flatMap(each -> Stream.of(Names.prefix(each), each))
                .toList();
        String guess = Suggestions.didYouMean(name, known);
        return new ClientException(
                "No event or span is named \"" + name + "\"." + (guess.isEmpty() ? " \"events\" lists them." : guess));
    }
}
