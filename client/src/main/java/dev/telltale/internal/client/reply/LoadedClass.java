package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;

/**
 * A class in the program.
 *
 * @param kind such as class, interface or enum
 * @param source the jar or directory that it came from
 * @param application whether it is the program's own, and not part of a library or the JDK
 */
public record LoadedClass(String name, String kind, String loader, String source, boolean application) {
    public static LoadedClass of(Message message) {
        return new LoadedClass(
                message.text("name"),
                message.text("kind"),
                message.text("loader"),
                message.text("source"),
                message.flag("application"));
    }
}
