package dev.telltale.internal.repl.programs;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.repl.command.AutoInstrument;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text =
                "With several programs, figures are added up by name, and a request that crosses them with a traceparent is"
                        + " one tree.",
        examples = {"connect # pick from a list", "connect shop", "connect --add billing # watch both"})
@AutoInstrument(Policy.UNLESS_OWN_SPANS)
final class ConnectCommand implements CommandAction {
    @Parameters(paramLabel = "TARGET", description = "A pid, part of a name, a socket, a recording or a jar")
    private List<String> names = new ArrayList<>();

    @Option(names = "--add", description = "Keep what is connected already")
    private boolean add;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        Session session = context.session();
        List<Target> targets;
        if (!names.isEmpty()) {
            targets = session.resolve(names);
        } else {
            targets = session.isLasting() ? List.of(session.pick(context.screen())) : context.targets();
        }
        if (add && session.hasTarget()) {
            session.add(targets, context.screen());
        } else {
            session.connect(targets);
        }
        if (!session.isLasting() && context.screen().isInteractive()) {
            context.continueInRepl();
            return ResultView.NONE;
        }
        var programs = context.model().sources();
        return ResultView.of(
                programs.stream()
                        .map(program -> ResultView.object(
                                "pid", program.pid() == 0 ? null : program.pid(), "name", program.name()))
                        .toList(),
                layout -> programs.stream()
                        .map(program -> Line.of("Connected to ")
                                .add(program.name(), Style.NAME)
                                .add(program.pid() == 0 ? "." : " (" + program.pid() + ")."))
                        .toList());
    }
}
