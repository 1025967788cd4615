package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;

/** A kind of Flight Recorder event that the program has registered. */
public record JfrEventType(String name, String label) {
    public static JfrEventType of(Message message) {
        return new JfrEventType(message.text("name"), message.text("label"));
    }
}
