package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;
import java.util.List;

/**
 * A group of ready spans, as the agent reports it.
 *
 * @param id what users type after {@code instrument}
 * @param libraries the labels of its integrations
 * @param faults a sentence for each integration that has switched itself off
 * @param skipped a sentence for each class that could not be woven
 */
public record InstrumentKind(
        String id,
        String label,
        String description,
        boolean on,
        boolean keep,
        boolean propagate,
        long methods,
        List<String> libraries,
        List<String> faults,
        List<String> skipped) {
    /** Reads the reply to {@code instrument}, or the agent's status. */
    public static List<InstrumentKind> listIn(Message reply) {
        return reply.objects("instruments").stream().map(InstrumentKind::of).toList();
    }

    public static InstrumentKind of(Message message) {
        List<Message> integrations = message.objects("integrations");
        return new InstrumentKind(
                message.text("kind"),
                // The agent of 0.1.0 sends no label.
                message.text(message.has("label") ? "label" : "kind"),
                message.text("description"),
                message.flag("on"),
                message.flag("keep"),
                message.flag("propagate"),
                message.number("methods"),
                integrations.stream().map(each -> each.text("label")).toList(),
                integrations.stream()
                        .filter(each -> each.has("fault"))
                        .map(each -> each.text("label") + " is switched off: " + each.text("fault") + ".")
                        .toList(),
                message.objects("skipped").stream()
                        .map(each -> each.text("class") + " is left as it was: " + each.text("reason") + ".")
                        .toList());
    }
}
