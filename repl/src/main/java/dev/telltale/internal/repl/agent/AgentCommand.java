package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.reply.AgentStatus;
import dev.telltale.internal.client.reply.MethodTrace;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = "`agent stop` restores every class and takes the agent's threads, socket and code out of the program.",
        examples = {"agent # what is traced", "agent stop"})
final class AgentCommand implements CommandAction {
    /** What can be asked. */
    enum Verb {
        STATUS,
        STOP
    }

    @Parameters(arity = "0..1", paramLabel = "ACTION", description = "status, the default, or stop")
    private Verb verb = Verb.STATUS;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        try {
            return verb == Verb.STOP ? stop(context) : status(context);
        } catch (ClientException.UnknownCommand noAgent) {
            return ResultView.message("The agent is not loaded in this program.", object(false, AgentStatus.NONE));
        }
    }

    private static ResultView stop(CommandContext context) throws ClientException, InterruptedException {
        Feed feed = context.feed();
        Future<?> ended = feed.ended();
        boolean closing = feed.send(AgentProtocol.stop());
        try {
            if (closing) {
                ended.get(30, TimeUnit.SECONDS);
                // Otherwise the console would say that the program has gone, and wait for its restart.
                feed.close();
            }
        } catch (ExecutionException | TimeoutException e) {
            throw new ClientException("Every class is restored, but the socket has not closed. Try again.", e);
        }
        return ResultView.message(
                "The agent has stopped, and every class is restored."
                        + (!closing
                                ? " The socket is the program's own, and stays open."
                                : context.session().isLasting()
                                        ? " `connect " + feed.target().label() + "` loads it again."
                                        : ""),
                object(false, AgentStatus.NONE));
    }

    private static ResultView status(CommandContext context) throws ClientException, InterruptedException {
        AgentStatus status = context.send(AgentProtocol.status());
        List<MethodTrace> traces = status.traces();
        traces.forEach(trace -> AgentMessages.warnOfProblems(trace, context));
        InstrumentCommand.warnOfProblems(status.instruments(), context);
        if (!status.fault().isEmpty()) {
            context.warn("The agent kept an error of its own from the program; please report it: " + status.fault());
        }
        TextTable<MethodTrace> table = new TextTable<>(traces)
                .count("id", MethodTrace::id)
                .name("trace", trace -> String.join(" ", trace.targets()))
                .count("methods", trace -> trace.methods() + trace.followed())
                .text("options", AgentCommand::options)
                .whenEmpty("Nothing is traced.");
        return ResultView.of(List.of(object(true, status)), layout -> {
            List<Line> lines = new ArrayList<>(table.lines(layout));
            lines.add(new Line());
            lines.addAll(InstrumentCommand.table(status.instruments()).lines(layout));
            if (!status.jfrEvents().isEmpty()) {
                lines.add(new Line());
                lines.add(Line.of("JFR events: ", Style.DIM).add(String.join(", ", status.jfrEvents())));
            }
            return lines;
        });
    }

    private static Map<String, @Nullable Object> object(boolean loaded, AgentStatus status) {
        Map<String, @Nullable Object> object = ResultView.object("loaded", loaded);
        object.put("traces", status.traces().stream().map(AgentMessages::json).toList());
        object.put(
                "instruments",
                status.instruments().stream().map(InstrumentCommand::object).toList());
        object.put("jfr", status.jfrEvents());
        return object;
    }

    private static String options(MethodTrace trace) {
        List<String> words = new ArrayList<>();
        if (trace.args()) {
            words.add("--args");
        }
        if (trace.result()) {
            words.add("--result");
        }
        if (trace.keep()) {
            words.add("--keep");
        }

        if (trace.depth() > 0) {
            words.add("--depth " + trace.depth());
        }
        if (!trace.where().isEmpty()) {
            words.add("--where " + trace.where());
        }
        return String.join(" ", words);
    }
}
