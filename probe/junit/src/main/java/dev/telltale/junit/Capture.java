package dev.telltale.junit;

import dev.telltale.Event;
import dev.telltale.Handler;
import dev.telltale.HandlerInfo;
import dev.telltale.Telltale;
import dev.telltale.internal.bridge.SpanPosition;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.event.EmittedEvent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The handler of one test. It knows the test's work by a token that travels with the span context. */
final class Capture implements Handler {
    static final int MAX_EVENTS = 100_000;

    private static final int MAX_UNOWNED_NAMES = 1_000;
    private static final AtomicLong COUNT = new AtomicLong();

    private final String id = "junit-" + COUNT.incrementAndGet();
    /** Not this object itself: a task that outlives the test would keep all its events alive. */
    private final Object token = new Object();

    private final boolean keepsUnowned;
    private final List<Event> events = new ArrayList<>();
    private final Map<String, String> unownedThreads = new LinkedHashMap<>();
    private long version;
    private boolean overflowed;
    private volatile boolean ended;

    /**
     * What had been captured at one moment.
     *
     * @param unownedThreads the names of events that no test owned, each with a thread that emitted it
     */
    record Snapshot(List<Event> events, Map<String, String> unownedThreads, long version) {}

    private Capture(boolean keepsUnowned) {
        this.keepsUnowned = keepsUnowned;
    }

    static Capture attach(boolean keepsUnowned) {
        Capture capture = new Capture(keepsUnowned);
        Telltale.attach(capture.id, "**", capture);
        return capture;
    }

    void detach() {
        ended = true;
        Telltale.detach(id);
    }

    /** Makes this thread's work the test's, outside any span that an earlier test left open on it. */
    SpanLink enter() {
        return SpanLink.to(null).withToken(token).enter();
    }

    boolean ownsThisThread() {
        return tokenOf(SpanPosition.scope()) == token;
    }

    @Override
    public void handle(Event event) {
        if (isAboutTheTestRun(event)) {
            return;
        }
        Object owner = event instanceof EmittedEvent emitted ? tokenOf(emitted.scope()) : null;
        if (owner == token || (owner == null && keepsUnowned)) {
            keep(event);
        } else if (owner == null) {
            noteUnowned(event);
        }
    }

    /** Fails if events may have been missed, since an assertion that none came would then pass wrongly. */
    Snapshot snapshot() {
        if (!ended && !isAttached()) {
            throw new AssertionError("The handler \"" + id + "\", which captures this test's events, was detached, so"
                    + " some may be missing. Look for a call of Telltale.detach, or for a handler that loops.");
        }
        synchronized (this) {
            if (overflowed) {
                throw new AssertionError("This test emitted more than " + MAX_EVENTS + " events, which is the limit."
                        + " Call clear() after the part that emits many.");
            }
            return new Snapshot(List.copyOf(events), new LinkedHashMap<>(unownedThreads), version);
        }
    }

    synchronized void awaitChange(Snapshot since, long nanos) throws InterruptedException {
        long start = System.nanoTime();
        for (long left = nanos; version == since.version() && left > 0; left = nanos - (System.nanoTime() - start)) {
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
    }

    synchronized void clear() {
        events.clear();
        unownedThreads.clear();
        overflowed = false;
    }

    private synchronized void keep(Event event) {
        if (events.size() < MAX_EVENTS) {
            events.add(event);
        } else {
            overflowed = true;
        }
        version++;
        notifyAll();
    }

    private synchronized void noteUnowned(Event event) {
        if (unownedThreads.size() < MAX_UNOWNED_NAMES) {
            unownedThreads.putIfAbsent(event.name(), Thread.currentThread().getName());
        }
    }

    private boolean isAttached() {
        return Telltale.handlers("").stream()
                .anyMatch(handler -> handler.id().equals(id) && handler.state() == HandlerInfo.State.ATTACHED);
    }

    /** The agent's spans for tests, and its log records. A test must pass or fail alike with and without them. */
    private static boolean isAboutTheTestRun(Event event) {
        return (event.name().startsWith("test.") || event.name().startsWith("log."))
                && event instanceof EmittedEvent emitted
                && emitted.handle().description().source().equals("telltale-agent");
    }

    private static @Nullable Object tokenOf(@Nullable SpanScope scope) {
        return scope == null ? null : scope.token();
    }
}
