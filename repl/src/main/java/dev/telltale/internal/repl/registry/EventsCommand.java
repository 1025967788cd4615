package dev.telltale.internal.repl.registry;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Patterns;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.handlers.ProgramHandlers;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.Column.Kind;
import dev.telltale.internal.repl.view.Markdown;
import dev.telltale.internal.repl.view.NameDefinition;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.TextTable;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "Counts cover the time that this console has been watching.",
        examples = {"events", "events shop.db.**", "telltale -t app.jar events --markdown # a reference page"})
@AutoInstrument(Policy.IF_NO_EVENTS)
final class EventsCommand implements CommandAction {
    @Parameters(arity = "0..1", paramLabel = "PATTERN", description = "Only these events; see `help patterns`")
    private NamePattern pattern = NamePattern.ALL;

    @Option(names = "--markdown", description = "Write a reference page, with every field")
    private boolean markdown;

    @Mixin
    private WatchTimeOption watchTime = new WatchTimeOption();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        if (markdown && context.json()) {
            throw new UsageException("Choose one of --markdown and --json.");
        }
        Model model = watchTime.model(context);
        List<NameInfo> names = model.names().stream()
                .filter(info -> Patterns.covers(pattern, info.name()))
                .toList();
        if (markdown) {
            context.screen().print(Markdown.page(NameDefinition.all(names, model)));
            return ResultView.NONE;
        }
        List<HandlerRow> handlers = ProgramHandlers.rows(context);
        boolean counted = model.totals().received() + model.totals().dropped() > 0;
        return new TextTable<>(names)
                .name("name", NameInfo::name)
                .key("description", NameInfo::description)
                .key("count", NameInfo::count)
                .key("handlers", info -> ProgramHandlers.idsFor(info.name(), handlers))
                .key("declared", NameInfo::declared)
                .key("source", NameInfo::source)
                .column(
                        "count",
                        Kind.NUMBER,
                        info -> Line.of(
                                counted ? TextFormats.count(info.count()) : "",
                                info.count() == 0 ? Style.DIM : Style.PLAIN))
                .column(
                        "handlers",
                        Kind.TEXT,
                        info -> Line.of(String.join(",", ProgramHandlers.idsFor(info.name(), handlers))))
                .column(
                        "description",
                        Kind.TEXT,
                        info -> info.declared() ? Line.of(info.description()) : Line.of("undeclared", Style.WARNING))
                .whenEmpty(Patterns.noMatchMessage(pattern, model).orElse(""));
    }
}
