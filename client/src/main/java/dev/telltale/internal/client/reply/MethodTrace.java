package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;
import java.util.List;

/**
 * One use of {@code trace} that is in effect.
 *
 * @param sinceNanos when it began, since 1970
 * @param methods how many methods its targets match
 * @param followed how many more methods it covers because of its depth
 * @param spans the prefixes of its spans so far
 * @param spansWithUnnamedArguments those whose arguments have no names, so that secrets among them are not masked
 */
public record MethodTrace(
        long id,
        List<String> targets,
        boolean args,
        boolean result,
        String where,
        long depth,
        boolean keep,
        long sinceNanos,
        long methods,
        long followed,
        long classes,
        List<String> spans,
        List<String> spansWithUnnamedArguments,
        List<SkippedClass> skipped) {
    public static MethodTrace of(Message message) {
        return new MethodTrace(
                message.number("id"),
                message.texts("targets"),
                message.flag("args"),
                message.flag("result"),
                message.text("where"),
                message.number("depth"),
                message.flag("keep"),
                message.number("since"),
                message.number("methods"),
                message.number("followed"),
                message.number("classes"),
                message.texts("spans"),
                message.texts("unnamed"),
                message.objects("skipped").stream().map(SkippedClass::of).toList());
    }
}
