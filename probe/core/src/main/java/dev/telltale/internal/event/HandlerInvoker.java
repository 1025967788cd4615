package dev.telltale.internal.event;

import dev.telltale.Event;
import dev.telltale.Handler;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.protocol.NamePattern;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Calls one handler, and counts and times the calls. It holds all that an emitting thread reads about the handler. */
public final class HandlerInvoker {
    /** Two clock reads cost more than most handlers, so quick handlers are timed on one call in this many. */
    private static final int SAMPLE_BITS = 6;

    private static final long QUICK_NANOS = 5_000;

    private final List<NamePattern> patterns;
    private final @Nullable Predicate<Event> filter;
    private final BiConsumer<String, Throwable> onFailure;
    private final CallCounter calls = new CallCounter();
    private final LongAdder spentNanos = new LongAdder();
    private boolean timeEveryCall = true;
    private Handler handler;
    private volatile boolean enabled = true;
    private volatile boolean matchesPrefixes = true;

    /**
     * @param filter an event that fails it is not passed to the handler, and is not counted
     * @param onFailure gets the event's name and what the handler threw, on the emitting thread
     */
    public HandlerInvoker(
            List<NamePattern> patterns,
            @Nullable Predicate<Event> filter,
            Handler handler,
            BiConsumer<String, Throwable> onFailure) {
        this.patterns = patterns;
        this.filter = filter;
        this.handler = handler;
        this.onFailure = onFailure;
    }

    public Handler handler() {
        return handler;
    }

    public long calls() {
        return calls.sum();
    }

    public long spentNanos() {
        return spentNanos.sum();
    }

    /** Stops the calls, even from a thread that has already read its event's list of handlers. */
    public void disable() {
        enabled = false;
    }

    public void enable(Handler newHandler) {
        handler = newHandler;
        enabled = true;
    }

    /** From now on, a pattern that is a span's prefix does not give this handler the span's endings. */
    public void stopMatchingPrefixes() {
        matchesPrefixes = false;
    }

    /** Whether a pattern is exactly this prefix. A pattern with a star never is, as no name has one. */
    boolean namesPrefix(String prefix) {
        for (NamePattern pattern : patterns) {
            if (pattern.toString().equals(prefix)) {
                return matchesPrefixes;
            }
        }
        return false;
    }

    boolean isEnabled() {
        return enabled;
    }

    void reportFailure(String eventName, Throwable thrown) {
        onFailure.accept(eventName, thrown);
    }

    public boolean matches(String name) {
        for (NamePattern pattern : patterns) {
            if (pattern.matches(name)) {
                return true;
            }
        }
        return false;
    }

    void call(Event event, int[] thread) throws Exception {
        if (filter != null && !filter.test(event)) {
            return;
        }
        calls.increment(thread);
        // A cheap random number. With a plain counter, the same one of several handlers would always be timed.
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
}
