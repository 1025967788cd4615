package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.reply.RemovedTraces;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "Restores the original bytecode. Calls that are in flight finish their spans. `agent` lists the traces.",
        examples = {"untrace # every trace", "untrace com.acme.Cart#total", "untrace 2"})
final class UntraceCommand implements CommandAction {
    @Parameters(arity = "0..*", paramLabel = "TRACE", description = "A trace's id, or one of its targets")
    private List<String> traces = new ArrayList<>();

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        RemovedTraces reply;
        try {
            reply = context.send(AgentProtocol.untrace(traces));
        } catch (ClientException.UnknownCommand noAgent) {
            reply = new RemovedTraces(List.of(), 0);
        }
        List<Number> removed = reply.ids();
        return ResultView.message(
                removed.isEmpty()
                        ? "Nothing is traced."
                        : "Removed " + TextFormats.count(removed.size(), "trace") + " of "
                                + TextFormats.count(reply.methods(), "method") + ".",
                "id",
                removed);
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context)
            throws ClientException, InterruptedException {
        if (!label.equals("TRACE") || context.session().current().isEmpty()) {
            return List.of();
        }
        return context.send(AgentProtocol.status()).traces().stream()
                .flatMap(trace -> trace.targets().stream())
                .toList();
    }
}
