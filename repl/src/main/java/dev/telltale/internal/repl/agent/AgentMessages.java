package dev.telltale.internal.repl.agent;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.view.ResultView;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Remarks that several of the agent's commands make. */
final class AgentMessages {
    private static final int MAX_SKIPPED = 10;

    private AgentMessages() {}

    static void skipped(Message entry, CommandContext context) {
        List<Message> skipped = entry.objects("skipped");
        skipped.stream()
                .limit(MAX_SKIPPED)
                .forEach(type -> context.warn(type.text("class") + " is left as it was: " + type.text("reason") + "."));
        if (skipped.size() > MAX_SKIPPED) {
            context.warn("So are " + TextFormats.count(skipped.size() - MAX_SKIPPED) + " more.");
        }
    }

    /** Some fields of an entry in a reply. The rest are the console's own business, and free to change. */
    static Map<String, @Nullable Object> pick(Message entry, String... keys) {
        Map<String, @Nullable Object> object = ResultView.object();
        for (String key : keys) {
            object.put(key, entry.fields().get(key));
        }
        return object;
    }

    static Map<String, @Nullable Object> trace(Message entry) {
        return pick(entry, "id", "targets", "methods", "args", "result", "where", "depth", "keep");
    }

    static String noMatch(String what, Message reply, String otherwise) {
        List<String> near = reply.texts("near");
        return "No " + what + ". " + (near.isEmpty() ? otherwise : "Did you mean " + String.join(", ", near) + "?");
    }

    static void cutShort(Message reply, int shown, CommandContext context) {
        if (reply.number("total") > shown) {
            context.note("These are the first " + TextFormats.count(shown) + " of "
                    + TextFormats.count(reply.number("total")) + ". Narrow the pattern, or add `--all`.");
        }
    }

    static void goesWithConsole(boolean keep, CommandContext context) {
        if (!keep && !context.session().isLasting()) {
            context.warn("This goes again as the command exits. Add `--keep`, or type it in the REPL.");
        }
    }

    /** People get a screenful or two, and scripts all that there is. */
    static int limit(boolean all, CommandContext context) {
        return all || context.json() ? Integer.MAX_VALUE : 100;
    }
}
