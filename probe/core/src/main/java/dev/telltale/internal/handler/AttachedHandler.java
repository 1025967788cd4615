package dev.telltale.internal.handler;

import dev.telltale.Event;
import dev.telltale.Handler;
import dev.telltale.HandlerInfo;
import dev.telltale.HandlerInfo.State;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.value.Throwables;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One handler, with its state and its figures. {@link HandlerRegistry} changes the state, under its lock. */
public final class AttachedHandler {
    /** Two clock reads cost more than most handlers, so quick handlers are timed on one call in this many. */
    private static final int SAMPLE_BITS = 6;

    private static final long QUICK_NANOS = 5_000;
    private static final int MAX_ID_LENGTH = 255;

    /**
     * How a console made a handler.
     *
     * @param filter what {@code where} says; an event that fails it is not a call
     * @param factory makes the handler anew each time that it is attached
     */
    public record Origin(
            String kind, String where, @Nullable Predicate<Event> filter, boolean keep, Supplier<Handler> factory) {}

    final String id;
    final List<NamePattern> patterns;
    final @Nullable Origin origin;

    private final CallCounter calls = new CallCounter();
    private final LongAdder spentNanos = new LongAdder();
    private boolean timeEveryCall = true;

    volatile State state = State.ATTACHED;
    Handler handler;

    @Nullable
    Throwable failure;

    String failedOn = "";

    AttachedHandler(String id, List<NamePattern> patterns, Handler handler, @Nullable Origin origin) {
        this.id = id;
        this.patterns = patterns;
        this.handler = handler;
        this.origin = origin;
    }

    static void checkId(String id) {
        if (id.isBlank() || id.length() > MAX_ID_LENGTH || !Text.escape(id).equals(id)) {
            throw new IllegalArgumentException("A handler's id needs 1 to " + MAX_ID_LENGTH
                    + " characters and no control characters. Use a word such as \"audit\".");
        }
    }

    boolean matches(String name) {
        for (NamePattern pattern : patterns) {
            if (pattern.matches(name)) {
                return true;
            }
        }
        return false;
    }

    void call(Event event, int[] thread) throws Exception {
        if (origin != null && origin.filter() != null && !origin.filter().test(event)) {
            return;
        }
        calls.increment(thread);
        // A linear congruential step: a plain counter would keep landing on the same one of several handlers.
        int random = thread[ThreadState.SAMPLER] * 1_664_525 + 1_013_904_223;
        thread[ThreadState.SAMPLER] = random;
        if (timeEveryCall || random >>> (Integer.SIZE - SAMPLE_BITS) == 0) {
            callTimed(event);
        } else {
            handler.handle(event);
        }
    }

    private void callTimed(Event event) throws Exception {
        boolean everyCall = timeEveryCall;
        long before = System.nanoTime();
        handler.handle(event);
        long nanos = System.nanoTime() - before;
        spentNanos.add(everyCall ? nanos : nanos << SAMPLE_BITS);
        if (everyCall != (nanos > QUICK_NANOS)) {
            timeEveryCall = !everyCall;
        }
    }

    HandlerInfo info() {
        return new Info(id, patternTexts(), state, calls.sum(), Optional.ofNullable(failure));
    }

    Map<String, Object> toMessage() {
        Map<String, Object> message = new LinkedHashMap<>();
        message.put("id", id);
        message.put("patterns", patternTexts());
        message.put("state", state.name().toLowerCase(Locale.ROOT));
        message.put("calls", calls.sum());
        message.put("time", spentNanos.sum());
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

    /** The handler's own frames and those of the code that emitted, without the probe's in between. */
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
