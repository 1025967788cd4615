package dev.telltale.internal.repl.registry;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.handlers.ProgramHandlers;
import dev.telltale.internal.repl.text.Suggestions;
import dev.telltale.internal.repl.view.DefinitionView;
import dev.telltale.internal.repl.view.NameDefinition;
import dev.telltale.internal.repl.view.ResultView;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "Lists the declared fields, and any others that the latest example had. Filters can use them all.",
        examples = {"describe shop.db.query # a span", "describe shop.cache.hit # an event"})
@AutoInstrument(Policy.IF_NO_EVENTS)
final class DescribeCommand implements CommandAction {
    @Parameters(paramLabel = "NAME", description = "An event, or a span's prefix")
    private String name = "";

    @Mixin
    private WatchTimeOption watchTime = new WatchTimeOption();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        Model model = watchTime.model(context);
        NameDefinition definition = NameDefinition.find(name, model).orElseThrow(() -> unknown(model));
        List<HandlerRow> handlers = ProgramHandlers.rows(context);
        return new DefinitionView(
                definition,
                definition.events().stream()
                        .flatMap(event -> ProgramHandlers.idsFor(event.name(), handlers).stream())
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
