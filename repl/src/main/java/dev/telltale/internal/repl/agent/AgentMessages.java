package dev.telltale.internal.repl.agent;

import dev.telltale.internal.client.reply.MethodTrace;
import dev.telltale.internal.client.reply.SkippedClass;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.ResultView;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Warnings and JSON objects that several of the agent's commands share. */
final class AgentMessages {
    private static final int MAX_SKIPPED = 10;

    private AgentMessages() {}

    static void warnOfProblems(MethodTrace trace, CommandContext context) {
        List<String> unnamed = trace.spansWithUnnamedArguments();
        if (!unnamed.isEmpty()) {
            context.warn(
                    "Secrets are not masked by name in the arguments of " + unnamed.get(0)
                            + (unnamed.size() == 1 ? "" : " and " + TextFormats.count(unnamed.size() - 1) + " more")
                            + ", because the class has no parameter names. Compile it with -parameters or -g, or leave out `--args`.");
        }
        List<SkippedClass> skipped = trace.skipped();
        skipped.stream()
                .limit(MAX_SKIPPED)
                .forEach(type -> context.warn(type.name() + " is left as it was: " + type.reason() + "."));
        if (skipped.size() > MAX_SKIPPED) {
            context.warn("So are " + TextFormats.count(skipped.size() - MAX_SKIPPED) + " more.");
        }
    }

    static void warnIfNotKept(boolean keep, CommandContext context) {
        if (!keep && !context.session().isLasting()) {
            context.warn("This goes again as the command exits. Add `--keep`, or type it in the REPL.");
        }
    }

    static Map<String, @Nullable Object> json(MethodTrace trace) {
        Map<String, @Nullable Object> object = ResultView.object("id", trace.id(), "targets", trace.targets());
        object.put("methods", trace.methods());
        object.put("args", trace.args());
        object.put("result", trace.result());
        object.put("where", trace.where());
        object.put("depth", trace.depth());
        object.put("keep", trace.keep());
        return object;
    }
}
