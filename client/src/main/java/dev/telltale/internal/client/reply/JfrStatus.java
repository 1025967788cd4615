package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;
import java.util.List;

/**
 * The Flight Recorder events of a program.
 *
 * @param enabled the names of those that are passed on as Telltale events
 */
public record JfrStatus(List<String> enabled, List<JfrEventType> available) {
    public static JfrStatus of(Message message) {
        return new JfrStatus(
                message.texts("jfr"),
                message.objects("available").stream().map(JfrEventType::of).toList());
    }
}
