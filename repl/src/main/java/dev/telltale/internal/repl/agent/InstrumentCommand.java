package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.reply.InstrumentKind;
import dev.telltale.internal.client.request.AgentProtocol;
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
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandHelp(
        text =
                "Gives spans for served requests (http), sent requests (client), SQL (jdbc), Redis (redis), Kafka (kafka),"
                        + " Spring's beans, jobs and listeners (spring) and JUnit's tests (tests). Keeps work on other threads in"
                        + " its span (async). Gives events for log records (logs), and for the collector, heap, CPU and threads"
                        + " (jvm).",
        examples = {"instrument # all of them", "instrument http jdbc --keep", "instrument spring --off"})
final class InstrumentCommand implements CommandAction {
    private static final int MAX_SKIPPED = 10;

    @Parameters(
            arity = "0..*",
            paramLabel = "KIND",
            description = "A kind that `agent` lists, such as http; all by default")
    private List<String> kinds = new ArrayList<>();

    @Option(names = "--keep", description = "Outlast this console")
    private boolean keep;

    @Option(names = "--off", description = "Turn them off")
    private boolean off;

    @Option(
            names = "--propagate",
            description = "Add a traceparent header to the requests and Kafka records that the program sends")
    private boolean propagate;

    @Override
    public ResultView run(CommandContext context) throws ClientException, InterruptedException {
        List<String> names =
                kinds.stream().map(kind -> kind.toLowerCase(Locale.ROOT)).toList();
        if (!names.isEmpty()) {
            checkNames(names, context.send(AgentProtocol.instrumentKinds()));
        }
        List<InstrumentKind> all = context.send(AgentProtocol.instrument(names, off, keep, propagate));
        context.show(ResultView.of(all.stream().map(InstrumentCommand::object).toList(), table(all)::lines));
        warnOfProblems(all, context);
        if (!off) {
            AgentMessages.warnIfNotKept(keep, context);
        }
        if (!off && (keep || context.session().isLasting())) {
            context.note("`tree` prints each request as it ends, and `top` sums them up.");
        }
        return ResultView.NONE;
    }

    @Override
    public List<String> complete(String label, String word, CommandContext context) {
        if (!label.equals("KIND")) {
            return List.of();
        }
        List<String> reported = context.session().current().stream()
                .flatMap(workspace -> AgentProtocol.STATE.in(workspace.model()).values().stream())
                .flatMap(status -> status.instruments().stream())
                .map(InstrumentKind::id)
                .distinct()
                .toList();
        return reported.isEmpty() ? AgentProtocol.PROMISED_KINDS : reported;
    }

    static TextTable<InstrumentKind> table(List<InstrumentKind> all) {
        return new TextTable<>(all)
                .name("kind", InstrumentKind::id)
                .column(
                        "state",
                        Kind.NAME,
                        kind -> kind.on()
                                ? Line.of(kind.keep() ? "on, kept" : "on", Style.GOOD)
                                : Line.of("off", Style.DIM))
                .column(
                        "methods",
                        Kind.NUMBER,
                        kind -> Line.of(kind.methods() > 0 ? TextFormats.count(kind.methods()) : ""))
                .text(
                        "covers",
                        kind -> kind.description()
                                + (kind.libraries().size() > 1 ? ": " + String.join(", ", kind.libraries()) : ""));
    }

    static Map<String, @Nullable Object> object(InstrumentKind kind) {
        return ResultView.object(
                "kind",
                kind.id(),
                "on",
                kind.on(),
                "methods",
                kind.methods(),
                "propagate",
                kind.propagate(),
                "keep",
                kind.keep(),
                "faults",
                kind.faults());
    }

    static void warnOfProblems(List<InstrumentKind> all, CommandContext context) {
        all.forEach(kind -> kind.faults().forEach(context::warn));
        List<String> skipped =
                all.stream().flatMap(kind -> kind.skipped().stream()).toList();
        skipped.stream().limit(MAX_SKIPPED).forEach(context::warn);
        if (skipped.size() > MAX_SKIPPED) {
            context.warn("So are " + TextFormats.count(skipped.size() - MAX_SKIPPED) + " more.");
        }
    }

    /** The agent would refuse an unknown name too, but a mistake in the command has an exit status of its own. */
    private static void checkNames(List<String> names, List<InstrumentKind> offered) throws UsageException {
        List<String> known = offered.stream().map(InstrumentKind::id).toList();
        for (String name : names) {
            if (!known.contains(name) && !name.equals("all")) {
                throw new UsageException("There is no instrumentation called \"" + name + "\". Choose from "
                        + String.join(", ", known) + ", or give none for all.");
            }
        }
    }
}
