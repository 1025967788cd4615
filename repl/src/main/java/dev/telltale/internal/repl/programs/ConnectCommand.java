package dev.telltale.internal.repl.programs;

import dev.telltale.internal.client.feed.AutoInstrumentation.Policy;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.LiveTarget;
import dev.telltale.internal.client.feed.ProbeConnection;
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
import java.util.Optional;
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
        Optional<Feed> resumed = targets.size() == 1 && targets.get(0) instanceof LiveTarget live
                ? session.current().flatMap(workspace -> workspace.chooseRestart(live.pid()))
                : Optional.empty();
        if (resumed.isPresent()) {
            awaitRestart(resumed.get());
        } else if (add && session.hasTarget()) {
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

    /** The feed attaches in the background. It keeps the earlier run as the baseline, and puts back the traces. */
    private static void awaitRestart(Feed feed) throws ClientException, InterruptedException {
        long began = System.nanoTime();
        while (feed.status().phase() == Feed.Phase.WAITING) {
            if (!feed.restartFailure().isEmpty()) {
                throw new ClientException(feed.restartFailure());
            } else if (System.nanoTime() - began > ProbeConnection.PATIENCE.toNanos()) {
                throw new ClientException(
                        "It has not answered yet. It is still waited for; \"ps\" lists the running programs.");
            }
            Thread.sleep(50);
        }
    }
}
