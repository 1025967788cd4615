package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.discovery.AgentJar;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.view.ResultView;
import java.io.IOException;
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
    private boolean plain;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        if (context.session().isLasting()) {
            throw new UsageException(
                    "A program needs a terminal of its own. Type \"telltale run -- COMMAND\" in a shell.");
        }
        boolean isJava = command.get(0).matches("(.*[/\\\\])?javaw?(\\.exe)?");
        Path directory = context.session().discovery().directory();
        Process program = start(agentOption(directory, isJava && !waits), isJava);
        // Ctrl-C reaches the program by itself, but a kill of this process alone must not leave it behind.
        Thread hook = new Thread(() -> {
            program.destroy();
            program.onExit().join();
        });
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            if (isJava && !waits) {
                StartUpRecording.record(program, directory, context);
            }
        } catch (InterruptedException ctrlC) {
            program.destroy();
        }
        context.exitWith(awaitExit(program));
        return ResultView.NONE;
    }

    private String agentOption(Path directory, boolean recorded) throws ClientException {
        List<String> options = new ArrayList<>(List.of(AgentJar.option("dir", directory.toString())));
        if (waits || recorded) {
            options.add(waits ? "wait" : "internal.pause");
        }
        if (!plain) {
            options.add("instrument");
        }
        traces.forEach(target -> options.add(AgentJar.option("trace", target)));
        return "-javaagent:" + AgentJar.locate() + "=" + String.join(",", options);
    }

    private Process start(String agent, boolean isJava) throws ClientException {
        ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(command)).inheritIO();
        if (isJava) {
            builder.command().add(1, agent);
        } else {
            builder.environment().merge("JAVA_TOOL_OPTIONS", "\"" + agent + "\"", (old, added) -> old + " " + added);
        }
        try {
            return builder.start();
        } catch (IOException e) {
            String cause = String.valueOf(e.getMessage())
                    .replaceFirst("(?s).*error[=:] ?\\d+,? ?\\(?", "")
                    .replaceFirst("\\)\\s*$", "");
            throw new ClientException(
                    command.get(0) + " cannot be started: " + cause + ". Check its name, or give its full path.", e);
        }
    }

    private static int awaitExit(Process program) {
        while (true) {
            try {
                return program.waitFor();
            } catch (InterruptedException ctrlC) {
                program.destroy();
            }
        }
    }
}
