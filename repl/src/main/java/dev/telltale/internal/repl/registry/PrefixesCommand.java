package dev.telltale.internal.repl.registry;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.model.PrefixInfo;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Patterns;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.view.Column.Kind;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.TextTable;
import java.util.stream.Collectors;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "A prefix is spannable when its .start and .stop events are both registered.",
        examples = {"prefixes", "prefixes shop.db.**"})
final class PrefixesCommand implements CommandAction {
    @Parameters(arity = "0..1", paramLabel = "PATTERN", description = "Only these prefixes")
    private NamePattern pattern = NamePattern.ALL;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        Model model = context.model();
        return new TextTable<>(model.prefixes().stream()
                        .filter(each -> ShortNames.matches(pattern, each.prefix()))
                        .toList())
                .name("prefix", PrefixInfo::prefix)
                .key("events", PrefixInfo::events)
                .column("events", Kind.NAME, PrefixesCommand::endings)
                .text(
                        "description",
                        each -> model.name(each.prefix() + Names.STOP)
                                .map(NameInfo::description)
                                .orElse(""))
                .whenEmpty(Patterns.noMatchMessage(pattern, model)
                        .orElse("No span matches " + pattern + ". `events` lists every event."));
    }

    private static Line endings(PrefixInfo info) {
        return Line.of(
                info.events().stream()
                        .map(event -> event.substring(info.prefix().length() + 1))
                        .collect(Collectors.joining(" ")),
                Style.DIM);
    }
}
