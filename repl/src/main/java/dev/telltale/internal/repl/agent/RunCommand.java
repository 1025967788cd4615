package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.discovery.AgentJar;
import dev.telltale.internal.client.discovery.LaunchedJvms;
import dev.telltale.internal.client.discovery.OperatingSystem;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.request.TraceOptions;
import dev.telltale.internal.repl.command.CommandAction;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandHelp;
import dev.telltale.internal.repl.command.TreeOptions;
import dev.telltale.internal.repl.command.UsageException;
import dev.telltale.internal.repl.command.WatchOptions;
import dev.telltale.internal.repl.shell.ScreenDetector;
import dev.telltale.internal.repl.view.ResultView;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text = {
            "The program has this terminal, and its exit status becomes this command's. It listens from the start, with"
                    + " all of `instrument` on and its annotations woven. It is recorded, and when it ends, the findings and"
                    + " the recording's name are printed on standard error.",
            "A command other than java, such as mvn, gradle or a script, passes the agent to every JVM that it starts."
                    + " They share one recording, which leaves out the build tool's own work. Gradle runs without its daemon."
        },
        examples = {
            "run -- mvn test",
            "run -- java -jar app.jar",
            "run --trace com.acme.Setup#* --args --depth 1 -- java -jar app.jar",
            "run --wait -- java -jar app.jar # hold it until a console is watching"
        })
final class RunCommand implements CommandAction {
    @Parameters(arity = "1..*", paramLabel = "COMMAND", description = "The command, after --")
    private List<String> command = new ArrayList<>();

    @Option(names = "--wait", description = "Hold the start until a console is watching, and record nothing")
    private boolean waits;

    @Option(names = "--trace", paramLabel = "CLASS#METHOD", description = "Trace these methods from the start")
    private List<String> traces = new ArrayList<>();

    @Mixin
    private TraceFlags flags = new TraceFlags();

    @Mixin
    private WatchOptions options = new WatchOptions();

    @Mixin
    private TreeOptions trees = new TreeOptions();

    @Option(names = "--no-instrument", description = "Leave the ready instrumentation off")
    private boolean noInstrument;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        if (context.session().isLasting()) {
            throw new UsageException(
                    "A program needs a terminal of its own. Type \"telltale run -- COMMAND\" in a shell.");
        }
        TraceOptions trace = flags.with(options.where());
        if (traces.isEmpty()
                && (trace.args()
                        || trace.result()
                        || trace.depth() > 0
                        || !trace.where().isEmpty()
                        || options.count() != Long.MAX_VALUE)) {
            throw new UsageException(
                    "`--args`, `--result`, `--depth`, `--where` and `--count` are about traced methods. Name some with `--trace CLASS#METHOD`.");
        }
        OperatingSystem system = OperatingSystem.current();
        Optional<LaunchWatch.Outcome> outcome;
        String agentOptions = agentOptions(context.session().discovery().directory(), trace);
        try (LaunchedJvms launched = system.isJavaLauncher(command.get(0)) ? null : LaunchedJvms.create(agentOptions)) {
            String agent =
                    "-javaagent:" + AgentJar.locate() + "=" + (launched == null ? agentOptions : launched.option());
            ScreenDetector.leaveKeyboardToProgram(context.screen());
            ChildProgram program = ChildProgram.start(command, agent, system);
            // If only this process is terminated, neither the program nor a daemon may be left behind.
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                program.askToStop();
                program.awaitExit();
                Optional.ofNullable(launched).ifPresent(LaunchedJvms::close);
            }));
            try (LaunchWatch watch =
                    new LaunchWatch(context, program.process().pid(), launched, waits ? 0 : options.forNanos())) {
                watch.follow(program);
                outcome = watch.finish();
            }
            context.exitWith(program.awaitExit());
        }
        if (outcome.isPresent()) {
            RunReport.print(outcome.get(), traces.isEmpty() ? 0 : options.count(), trees, context);
        } else if (!waits && !system.isJavaLauncher(command.get(0))) {
            context.note(
                    "Telltale: the command started no JVM that ran tests or an application, so nothing is recorded."
                            + (ChildProgram.isGradle(command)
                                    ? " Gradle skips tests that are up to date: add `cleanTest` before `test`."
                                    : ""));
        }
        return ResultView.NONE;
    }

    private String agentOptions(Path directory, TraceOptions trace) {
        List<String> words = new ArrayList<>(List.of(AgentJar.option("dir", directory.toString())));
        words.add(waits ? "wait" : "internal.pause");

        if (!noInstrument) {
            words.add("instrument");
        }
        traces.forEach(target -> words.add(AgentJar.option("trace", target)));
        if (!traces.isEmpty()) {
            words.add("internal.args=" + trace.args());
            words.add("internal.result=" + trace.result());
            words.add("internal.depth=" + trace.depth());
            words.add(AgentJar.option("internal.where", trace.where()));
        }
        return String.join(",", words);
    }
}
