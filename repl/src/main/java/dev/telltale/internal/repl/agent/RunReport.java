package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.command.TreeOptions;
import dev.telltale.internal.repl.diagnosis.EndedRunFindings;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.view.ResultView;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What {@code run} says at the end. It all goes to standard error, so that the program's own output stays as it is. */
final class RunReport {
    /** How many traced calls are shown unless {@code --count} says otherwise. */
    private static final int SLOWEST_CALLS = 3;

    private RunReport() {}

    /** @param calls how many traced calls to show; {@link Long#MAX_VALUE} for the usual few, and 0 if nothing was traced */
    static void print(LaunchWatch.Outcome outcome, long calls, TreeOptions trees, CommandContext context) {
        Path recording = outcome.recording();
        List<ResultView> views = new ArrayList<>();
        if (calls > 0) {
            views.add(tracedCalls(outcome.model(), calls == Long.MAX_VALUE ? SLOWEST_CALLS : calls, trees));
        }
        // The build tool's own threads are not the user's code.
        views.add(EndedRunFindings.of(outcome.model(), !outcome.inBuildTool(), recording, context));
        Screen screen = context.screen();
        screen.note(List.of(new Line(), Line.of("Telltale: " + heading(outcome), Style.STRONG), new Line()));
        context.showAsNote(ResultView.all(views));
        if (recording != null) {
            screen.note(List.of(
                    new Line(),
                    hint("open the recording with ", "telltale ui -t " + word(recording)),
                    hint("or in this terminal with ", "telltale -t " + word(recording))));
        }
    }

    static Line hint(String text, String command) {
        return Line.of("Telltale: " + text, Style.DIM).add(command, Style.COMMAND);
    }

    /** A path that can be pasted into a shell. */
    static String word(Path file) {
        return file.toString().matches("[\\w./:\\\\~-]+") ? file.toString() : "\"" + file + "\"";
    }

    private static String heading(LaunchWatch.Outcome outcome) {
        if (outcome.inBuildTool()) {
            return "the build started no JVM of its own, so this is what ran inside the build tool.";
        }
        return outcome.jvms() == 1 ? "what this run did." : "what the " + outcome.jvms() + " JVMs of this run did.";
    }

    private static ResultView tracedCalls(Model model, long limit, TreeOptions trees) {
        record Call(Trace trace, SpanNode span) {}
        Set<String> traced = model.names().stream()
                .filter(name -> name.description().startsWith(TraceCommand.TRACED_AS))
                .map(name -> Names.prefix(name.name()))
                .collect(Collectors.toSet());
        TraceSelection selection = TraceSelection.byName(traced::contains, Filter.ALL);
        List<ResultView> views = new ArrayList<>();
        model.traces().stream()
                .flatMap(trace -> selection.in(trace).stream()
                        .map(index -> new Call(trace, trace.spans().get(index))))
                .sorted(Comparator.comparingLong(call -> -call.span().durationNanos()))
                .limit(limit)
                .forEach(call -> views.add(trees.view(call.trace(), call.span())));
        String sentence = views.isEmpty()
                ? "No traced method was called, or no call passed the filter. Check the names after `--trace`."
                : "The slowest traced " + (views.size() == 1 ? "call:" : "calls:");
        views.add(0, ResultView.of(List.of(), layout -> List.of(Line.marked(sentence, Style.DIM, layout))));
        views.add(ResultView.of(List.of(), layout -> List.of(new Line())));
        return ResultView.all(views);
    }
}
