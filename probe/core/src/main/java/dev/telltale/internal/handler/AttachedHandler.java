package dev.telltale.internal.handler;

import dev.telltale.Event;
import dev.telltale.Handler;
import dev.telltale.HandlerInfo;
import dev.telltale.HandlerInfo.State;
import dev.telltale.internal.event.HandlerInvoker;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.value.Throwables;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One handler, with its state and its figures. {@link HandlerRegistry} changes the state, under its lock. */
public final class AttachedHandler {
    private static final int MAX_ID_LENGTH = 255;

    /**
     * How a console made a handler.
     *
     * @param filter what {@code where} says; an event that fails it is not passed on or counted
     * @param factory makes a new handler for each attach
     */
    public record Origin(
            String kind, String where, @Nullable Predicate<Event> filter, boolean keep, Supplier<Handler> factory) {}

    final String id;
    final List<NamePattern> patterns;
    final @Nullable Origin origin;
    final HandlerInvoker invoker;

    volatile State state = State.ATTACHED;

    @Nullable
    Throwable failure;

    String failedOn = "";

    AttachedHandler(String id, List<NamePattern> patterns, Handler handler, @Nullable Origin origin) {
        this.id = id;
        this.patterns = patterns;
        this.origin = origin;
        this.invoker = new HandlerInvoker(
                patterns,
                origin == null ? null : origin.filter(),
                handler,
                (eventName, thrown) -> HandlerRegistry.fail(this, eventName, thrown));
    }

    static void checkId(String id) {
        if (id.isBlank() || id.length() > MAX_ID_LENGTH || !Text.escape(id).equals(id)) {
            throw new IllegalArgumentException("A handler's id needs 1 to " + MAX_ID_LENGTH
                    + " characters and no control characters. Use a word such as \"audit\".");
        }
    }

    HandlerInfo info() {
        return new Info(id, patternTexts(), state, invoker.calls(), Optional.ofNullable(failure));
    }

    Map<String, Object> toMessage() {
        Map<String, Object> message = new LinkedHashMap<>();
        message.put("id", id);
        message.put("patterns", patternTexts());
        message.put("state", state.name().toLowerCase(Locale.ROOT));
        message.put("calls", invoker.calls());
        message.put("time", invoker.spentNanos());
        message.put("kind", origin == null ? "" : origin.kind());
        message.put("where", origin == null ? "" : origin.where());
        message.put("keep", origin == null || origin.keep());
        if (failure != null) {
            message.put("failure", Throwables.summary(failure));
            message.put("failedOn", failedOn);
            message.put("stacktrace", stackLines(failure));
        }
        return message;
    }

    /** The stack frames of the handler and of the code that emitted, without the probe's frames between them. */
    static List<String> stackLines(Throwable failure) {
        Pattern dispatch = Pattern.compile("(^|/)dev\\.telltale\\.internal\\.(handler|event|traced|agent)\\.");
        return Throwables.stackLines(failure).stream()
                .filter(line -> !dispatch.matcher(line).find())
                .toList();
    }

    private List<String> patternTexts() {
        return patterns.stream().map(NamePattern::toString).toList();
    }

    private record Info(String id, List<String> patterns, State state, long calls, Optional<Throwable> failure)
            implements HandlerInfo {}
}
