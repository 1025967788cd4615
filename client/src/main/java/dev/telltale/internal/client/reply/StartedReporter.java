package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;

/**
 * A reporter that has started.
 *
 * @param handlerId detaching this handler stops it
 * @param address where it serves or sends
 */
public record StartedReporter(String handlerId, String address) {
    public static StartedReporter of(Message message) {
        return new StartedReporter(message.text("handler"), message.text("address"));
    }
}
