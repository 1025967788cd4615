package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;

/** A class that the agent left unchanged, and why. */
public record SkippedClass(String name, String reason) {
    public static SkippedClass of(Message message) {
        return new SkippedClass(message.text("class"), message.text("reason"));
    }
}
