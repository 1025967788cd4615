package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.discovery.AgentJar;
import dev.telltale.internal.client.discovery.OperatingSystem;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.shell.ScreenDetector;
import dev.telltale.internal.repl.view.ResultView;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "The program has this terminal, and its exit status becomes this command's. It listens from the start, with"
                    + " all of `instrument` on and its annotations woven. Its first minute is recorded to a file.",
            "A command other than java, such as mvn or a script, passes the agent to every JVM that it starts, and those"
                    + " are not recorded."
        },
        examples = {
            "run -- java -jar app.jar",
            "run --trace com.acme.Setup#* -- java -jar app.jar",
            "run --wait -- java -jar app.jar # hold it until a console is watching"
        })
final class RunCommand implements CommandAction {
    @Parameters(arity = "1..*", paramLabel = "COMMAND", description = "The command, after --")
    private List<String> command = new ArrayList<>();

    @Option(names = "--wait", description = "Hold the start until a console is watching, and record nothing")
    private boolean waits;

    @Option(names = "--trace", paramLabel = "CLASS#METHOD", description = "Trace these methods from the start")
    private List<String> traces = new ArrayList<>();

    @Option(names = "--no-instrument", description = "Leave the ready instrumentation off")
    private boolean noInstrument;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        if (context.session().isLasting()) {
            throw new UsageException(
                    "A program needs a terminal of its own. Type \"telltale run -- COMMAND\" in a shell.");
        }
        OperatingSystem system = OperatingSystem.current();
        boolean recorded = system.isJavaLauncher(command.get(0)) && !waits;
        Path directory = context.session().discovery().directory();
        String agent = agentOption(directory, recorded);
        ScreenDetector.leaveKeyboardToProgram(context.screen());
        ChildProgram program = ChildProgram.start(command, agent, system);
        // If only this process is terminated, the program must not be left behind.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            program.askToStop();
            program.awaitExit();
        }));
        try {
            if (recorded) {
                StartUpRecording.record(program.process(), directory, context);
            }
        } catch (InterruptedException stopRequest) {
            program.askToStop();
        }
        context.exitWith(program.awaitExit());
        return ResultView.NONE;
    }

    private String agentOption(Path directory, boolean recorded) throws ClientException {
        List<String> options = new ArrayList<>(List.of(AgentJar.option("dir", directory.toString())));
        if (waits || recorded) {
            options.add(waits ? "wait" : "internal.pause");
        }
        if (!noInstrument) {
            options.add("instrument");
        }
        traces.forEach(target -> options.add(AgentJar.option("trace", target)));
        return "-javaagent:" + AgentJar.locate() + "=" + String.join(",", options);
    }
}
