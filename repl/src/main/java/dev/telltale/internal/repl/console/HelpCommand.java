package dev.telltale.internal.repl.console;

import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.CommandInvocation;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.Suggestions;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Parameters;

@CommandHelp(examples = {"help", "help tree", "help filters"})
final class HelpCommand implements CommandAction {
    @Parameters(arity = "0..1", paramLabel = "TOPIC", description = "A command, or filters, patterns or targets")
    private String topic = "";

    @Override
    public ResultView run(CommandContext context) throws UsageException {
        HelpTopics.Topic guide = HelpTopics.TOPICS.get(topic);
        if (topic.isEmpty()) {
            List<CommandEntry> all = context.runner().listings();
            return ResultView.of(
                    all.stream()
                            .map(each -> ResultView.object("name", each.name(), "description", each.summary()))
                            .toList(),
                    layout -> overview(all, !context.session().isLasting(), layout));
        } else if (guide != null) {
            return ResultView.of(List.of(ResultView.object("name", topic, "description", guide.text())), layout -> {
                List<Line> lines = new ArrayList<>(paragraph(guide.text(), layout));
                lines.add(new Line());
                lines.addAll(HelpTopics.entries(guide.entries(), layout));
                return lines;
            });
        }
        CommandEntry listing = context.runner()
                .find(topic)
                .orElseThrow(() -> new UsageException("There is no help on \"" + topic + "\"."
                        + Suggestions.didYouMean(topic, complete("TOPIC", "", context)) + " \"help\" lists all."));
        CommandInvocation invocation = new CommandInvocation(listing);
        CommandHelp help = invocation.action().getClass().getAnnotation(CommandHelp.class);
        List<String> text = help == null ? List.of() : List.of(help.text());
        List<String> examples = help == null ? List.of() : List.of(help.examples());
        return ResultView.of(
                List.of(ResultView.object("name", listing.name(), "description", listing.summary())),
                layout -> page(listing, invocation, text, examples, layout));
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context) {
        return Stream.concat(
                        context.runner().listings().stream().map(CommandEntry::name),
                        HelpTopics.TOPICS.keySet().stream())
                .sorted()
                .toList();
    }

    /** The first steps are listed last, so that they stay visible on a short terminal. */
    private static List<Line> overview(List<CommandEntry> all, boolean fromShell, TextLayout layout) {
        List<Line> lines = new ArrayList<>();
        if (fromShell) {
            lines.add(Line.of("Telltale shows what a running Java program is doing."));
            section(
                    "Usage",
                    HelpTopics.entries(
                            List.of(
                                    "telltale demo # Try it on a sample shop",
                                    "telltale [-t TARGET] # The REPL",
                                    "telltale [-t TARGET] COMMAND [--json] # One command",
                                    "telltale --version"),
                            42,
                            layout),
                    lines);
        }
        for (CommandEntry.Section section : CommandEntry.Section.values()) {
            List<String> entries = all.stream()
                    .filter(each -> each.section() == section)
                    .map(each -> each.name() + " # " + each.summary())
                    .toList();
            section(section.title(), HelpTopics.entries(entries, 14, layout), lines);
        }
        section("Start here", HelpTopics.firstSteps(layout), lines);
        lines.add(new Line());
        lines.addAll(paragraph("More: `help COMMAND`, `help filters`, `help patterns`, `help targets`.", layout));
        return lines;
    }

    private static List<Line> page(
            CommandEntry listing,
            CommandInvocation invocation,
            List<String> text,
            List<String> examples,
            TextLayout layout) {
        List<Line> lines = new ArrayList<>(List.of(Line.of(invocation.usage(), Style.COMMAND)));
        String aliases = listing.aliases().isEmpty()
                ? ""
                : " Also called `" + listing.aliases().get(0) + "`.";
        lines.addAll(paragraph(listing.summary() + "." + aliases, layout));
        for (String paragraph : text) {
            lines.add(new Line());
            lines.addAll(paragraph(paragraph, layout));
        }
        List<String> arguments = Stream.<ArgSpec>concat(
                        invocation.spec().positionalParameters().stream(),
                        invocation.spec().options().stream()
                                .sorted((a, b) -> Boolean.compare(isShared(a), isShared(b))))
                .filter(argument -> !argument.hidden())
                .map(argument -> label(argument) + " # " + String.join(" ", argument.description()))
                .toList();
        section("Arguments", HelpTopics.entries(arguments, layout), lines);
        section(
                "Examples",
                examples.stream()
                        .flatMap(example -> example(example, layout).stream())
                        .toList(),
                lines);
        return lines;
    }

    /** An example and its comment, in a form that can be pasted. */
    private static List<Line> example(String text, TextLayout layout) {
        String[] parts = text.split(" # ", 2);
        return Line.of("  ")
                .add(parts[0], Style.COMMAND)
                .add(parts.length == 1 ? "" : "  # " + parts[1], Style.DIM)
                .wrap(layout.width(), 6);
    }

    private static boolean isShared(OptionSpec option) {
        return option.longestName().matches("--json|--target");
    }

    private static String label(ArgSpec argument) {
        return argument instanceof OptionSpec option
                ? String.join(", ", option.names()) + (option.arity().max() > 0 ? " " + option.paramLabel() : "")
                : argument.paramLabel();
    }

    private static void section(String title, List<Line> body, List<Line> lines) {
        if (!body.isEmpty()) {
            if (!lines.isEmpty()) {
                lines.add(new Line());
            }
            lines.add(Line.of(title, Style.STRONG));
            lines.addAll(body);
        }
    }

    private static List<Line> paragraph(String text, TextLayout layout) {
        return Line.marked(text, Style.PLAIN, layout).wrap(Math.min(100, layout.width()), 0);
    }
}
