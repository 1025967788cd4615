package dev.telltale.internal.repl.general;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.repl.command.Action;
import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Help;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.text.Formats;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.view.Column.Kind;
import dev.telltale.internal.repl.view.Definition;
import dev.telltale.internal.repl.view.Markdown;
import dev.telltale.internal.repl.view.Table;
import dev.telltale.internal.repl.view.View;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Help(
        text = "Counts cover the time that this console has been watching.",
        examples = {"events", "events shop.db.**", "telltale -t app.jar events --markdown # a reference page"})
final class Events implements Action {
    @Parameters(arity = "0..1", paramLabel = "PATTERN", description = "Only these events; see `help patterns`")
    private NamePattern pattern = NamePattern.ALL;

    @Option(names = "--markdown", description = "Write a reference page, with every field")
    private boolean markdown;

    @Mixin
    private Glance glance = new Glance();

    @Override
    public View run(Context context) throws ClientException, InterruptedException {
        if (markdown && context.json()) {
            throw new UsageException("Choose one of --markdown and --json.");
        }
        Model model = glance.model(context);
        List<NameInfo> names = model.names().stream()
                .filter(info -> Patterns.covers(pattern, info.name()))
                .toList();
        if (markdown) {
            context.screen().print(Markdown.page(Definition.all(names, model)));
            return View.NONE;
        }
        List<HandlerRow> handlers = Handlers.rows(context);
        boolean counted = model.totals().received() + model.totals().dropped() > 0;
        return new Table<>(names)
                .name("name", NameInfo::name)
                .key("description", NameInfo::description)
                .key("count", NameInfo::count)
                .key("handlers", info -> Handlers.of(info.name(), handlers))
                .key("declared", NameInfo::declared)
                .key("source", NameInfo::source)
                .column(
                        "count",
                        Kind.NUMBER,
                        info -> Line.of(
                                counted ? Formats.count(info.count()) : "",
                                info.count() == 0 ? Style.DIM : Style.PLAIN))
                .column("handlers", Kind.TEXT, info -> Line.of(String.join(",", Handlers.of(info.name(), handlers))))
                .column(
                        "description",
                        Kind.TEXT,
                        info -> info.declared() ? Line.of(info.description()) : Line.of("undeclared", Style.WARNING))
                .whenEmpty(Patterns.miss(pattern, model).orElse(""));
    }
}
