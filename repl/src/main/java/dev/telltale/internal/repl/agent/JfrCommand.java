package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.reply.JfrEventType;
import dev.telltale.internal.client.reply.JfrStatus;
import dev.telltale.internal.client.request.AgentProtocol;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.view.ResultView;
import dev.telltale.internal.repl.view.TextTable;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text =
                "Each chosen Flight Recorder event becomes an event of the same name, about a second after it happened."
                        + " Numbers are its measurements, and other fields its metadata. With no name, it lists the program's own.",
        examples = {"jfr", "jfr com.acme.OrderPlaced", "jfr \"com.acme.*\" --keep", "jfr --off"})
final class JfrCommand implements CommandAction {
    @Parameters(arity = "0..*", paramLabel = "EVENT", description = "A JFR event's name, in which * is any text")
    private List<String> names = new ArrayList<>();

    @Option(names = "--keep", description = "Outlast this console")
    private boolean keep;

    @Option(names = "--off", description = "Stop showing them, or all of them")
    private boolean off;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        JfrStatus reply = context.send(AgentProtocol.jfr(names, off, keep));
        if (names.isEmpty() && !off) {
            return new TextTable<>(reply.available())
                    .name("name", JfrEventType::name)
                    .text("description", JfrEventType::label)
                    .whenEmpty("The program has registered no JFR event of its own.");
        }
        List<String> on = reply.enabled();
        context.show(ResultView.message(
                on.isEmpty() ? "No JFR event is on." : "On: " + String.join(", ", on) + ". `tail` prints them.",
                "name",
                on));
        if (!off) {
            AgentMessages.warnIfNotKept(keep, context);
        }
        return ResultView.NONE;
    }
}
