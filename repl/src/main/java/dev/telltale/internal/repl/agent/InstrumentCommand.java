package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.Column.Kind;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "Gives spans for served requests (http), SQL (jdbc), sent requests (client) and Spring's controllers,"
                + " services and repositories (spring), and events for the collector, heap, CPU and threads (jvm).",
        examples = {"instrument # all of them", "instrument http jdbc --keep", "instrument spring --off"})
final class InstrumentCommand implements CommandAction {
    private static final List<String> KINDS = List.of("http", "jdbc", "client", "spring", "jvm");

    @Parameters(arity = "0..*", paramLabel = "KIND", description = "http, jdbc, client, spring or jvm; all by default")
    private List<String> kinds = new ArrayList<>();

    @Option(names = "--keep", description = "Outlast this console")
    private boolean keep;

    @Option(names = "--off", description = "Turn them off")
    private boolean off;

    @Option(names = "--propagate", description = "Add a traceparent header to the requests that the program sends")
    private boolean propagate;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        List<String> names =
                kinds.stream().map(kind -> kind.toLowerCase(Locale.ROOT)).toList();
        for (String name : names) {
            if (!KINDS.contains(name) && !name.equals("all")) {
                throw new UsageException("There is no instrumentation called \"" + name + "\". Choose from "
                        + String.join(", ", KINDS) + ", or give none for all.");
            }
        }
        List<Message> instruments = context.call(
                        "instrument", Map.of("kinds", names, "keep", keep, "off", off, "propagate", propagate))
                .objects("instruments");
        context.show(ResultView.of(
                instruments.stream().map(AgentMessages::instrument).toList(), table(instruments)::lines));
        instruments.forEach(instrument -> AgentMessages.skipped(instrument, context));
        if (!off) {
            AgentMessages.goesWithConsole(keep, context);
        }
        if (!off && (keep || context.session().isLasting())) {
            context.note("`tree` prints each request as it ends, and `top` sums them up.");
        }
        return ResultView.NONE;
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context) {
        return label.equals("KIND") ? KINDS : List.of();
    }

    static TextTable<Message> table(List<Message> instruments) {
        return new TextTable<>(instruments)
                .name("kind", each -> each.text("kind"))
                .column(
                        "state",
                        Kind.NAME,
                        each -> each.flag("on")
                                ? Line.of(each.flag("keep") ? "on, kept" : "on", Style.GOOD)
                                : Line.of("off", Style.DIM))
                .column(
                        "methods",
                        Kind.NUMBER,
                        each -> Line.of(
                                each.flag("on") && !each.text("kind").equals("jvm")
                                        ? TextFormats.count(each.number("methods"))
                                        : ""))
                .text("covers", each -> each.text("description"));
    }
}
