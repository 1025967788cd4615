package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;
import java.util.List;
import java.util.function.Function;

/**
 * The classes or methods that a search found.
 *
 * @param total how many match, which may be more than were sent
 * @param suggestions similar names, if nothing matched
 */
public record CodeMatches<T>(List<T> found, long total, List<String> suggestions) {
    public static <T> CodeMatches<T> of(Message reply, String key, Function<Message, T> reader) {
        return new CodeMatches<>(
                reply.objects(key).stream().map(reader).toList(), reply.number("total"), reply.texts("near"));
    }
}
