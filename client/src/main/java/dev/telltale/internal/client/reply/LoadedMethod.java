package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;
import java.util.List;

/**
 * A method of a class in the program.
 *
 * @param name {@code new} for a constructor
 * @param target the text that selects this method for tracing
 */
public record LoadedMethod(
        String className,
        String name,
        List<String> parameters,
        String returns,
        String modifiers,
        String target,
        boolean traced) {
    public static LoadedMethod of(Message message) {
        return new LoadedMethod(
                message.text("class"),
                message.text("name"),
                message.texts("parameters"),
                message.text("returns"),
                message.text("modifiers"),
                message.text("target"),
                message.flag("traced"));
    }
}
