package dev.telltale.internal.event;

import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.stream.EventStream;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Turns a {@code .start} and an ending that the program emits itself into one span. */
public final class ManualSpans {
    /** The most starts without an ending that may nest on a thread. At this number they are all abandoned. */
    private static final int MAX_OPEN_ON_THREAD = 64;

    private static final int MAX_OPEN_BY_CONTEXT = 10_000;
    private static final Map<String, Pair> BY_CONTEXT = new ConcurrentHashMap<>();

    private ManualSpans() {}

    /** Streams the event as a span's start or ending, and returns the scope that it belongs to. */
    static @Nullable SpanScope emit(EmittedEvent event, @Nullable Object[] thread) {
        long now = System.nanoTime();
        return event.handle().recordKind() == Records.START ? start(event, thread, now) : end(event, thread, now);
    }

    private static SpanScope start(EmittedEvent event, @Nullable Object[] thread, long now) {
        EventHandle handle = event.handle();
        String context = context(event);
        Pair pair = new Pair(handle, withoutAbandoned(ThreadState.current(thread)), now);
        if (context == null) {
            ThreadState.setTop(thread, pair);
        } else {
            if (BY_CONTEXT.size() >= MAX_OPEN_BY_CONTEXT) {
                BY_CONTEXT.clear();
            }
            BY_CONTEXT.put(context, pair);
        }
        EventStream.write(
                thread, handle, Records.START, handle.isSpannable() ? 0 : Records.TENTATIVE, pair, now, 0, event);
        return pair;
    }

    private static @Nullable SpanScope end(EmittedEvent event, @Nullable Object[] thread, long now) {
        EventHandle handle = event.handle();
        SpanScope current = ThreadState.current(thread);
        String context = context(event);
        Pair pair = context == null ? find(current, handle.prefix()) : BY_CONTEXT.remove(context);
        Number givenDuration = event.measurement("duration");
        if (pair == null && givenDuration == null) {
            EventStream.write(thread, handle, Records.EVENT, 0, current, now, 0, event);
            return current;
        } else if (pair == null) {
            pair = new Pair(handle, current, now);
        }
        ThreadState.leave(thread, pair);
        pair.end();
        long duration = Math.max(0, givenDuration == null ? now - pair.startNanos : givenDuration.longValue());
        EventStream.write(thread, handle, handle.recordKind(), Records.WHOLE, pair, now, duration, event);
        if (givenDuration == null) {
            event.putReserved("duration", duration, true);
        }
        return pair;
    }

    private static @Nullable String context(EmittedEvent event) {
        Object value = event.metadata("span_context");
        boolean usable =
                value instanceof String || value instanceof Long || value instanceof Integer || value instanceof UUID;
        return usable ? event.handle().prefix() + " " + value : null;
    }

    /**
     * Finds the open pair with this prefix. The search stops at a link, because what is outside it belongs to another
     * task.
     */
    private static @Nullable Pair find(@Nullable SpanScope current, String prefix) {
        for (SpanScope scope = current; scope != null && !(scope instanceof SpanLink); scope = scope.outer()) {
            if (scope instanceof Pair pair && pair.start.prefix().equals(prefix)) {
                return pair;
            }
        }
        return null;
    }

    private static @Nullable SpanScope withoutAbandoned(@Nullable SpanScope current) {
        int open = 0;
        SpanScope scope = current;
        for (; scope instanceof Pair; scope = scope.outer()) {
            open++;
        }
        return open < MAX_OPEN_ON_THREAD ? current : scope;
    }

    private static final class Pair extends SpanScope {
        private final EventHandle start;
        private final long startNanos;
        private final long ownId = newId();

        Pair(EventHandle start, @Nullable SpanScope enclosing, long startNanos) {
            this.start = start;
            this.startNanos = startNanos;
            this.id = ownId;
            this.flags = (byte) (start.isSpannable() ? 0 : UNSETTLED);
            nestIn(enclosing);
        }

        /**
         * If a start has no registered stop after a second, it is a plain event. It takes its parent's id, so that
         * later spans nest in the parent.
         */
        @Override
        public void settle() {
            if ((flags & UNSETTLED) == 0) {
                return;
            } else if (start.isSpannable()) {
                clearFlag(UNSETTLED);
            } else if (System.nanoTime() - startNanos > Records.TENTATIVE_NANOS) {
                if (outer != null) {
                    outer.settle();
                }
                id = super.parentId();
                clearFlag(UNSETTLED);
            }
        }

        @Override
        public long parentId() {
            return id == ownId || outer == null ? super.parentId() : outer.parentId();
        }

        void end() {
            id = ownId;
            flags = (byte) ENDED;
        }
    }
}
