package dev.telltale.internal.span;

import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.event.ManualSpans;
import dev.telltale.internal.protocol.Bytes;
import dev.telltale.internal.stream.Clock;
import dev.telltale.internal.stream.KeyTable;
import dev.telltale.internal.value.Throwables;
import dev.telltale.internal.value.Values;
import java.lang.invoke.MethodHandles;
import java.util.List;

/**
 * Initialises the classes that emitting uses. The first event may come from a thread that has almost no stack left, and a
 * class whose initialiser overflows can never be used again.
 */
public final class EmitWarmUp {
    private static boolean done;

    private EmitWarmUp() {}

    /** Call this before switching any event on. Only the first call does work. */
    public static synchronized void run() {
        if (done) {
            return;
        }
        done = true;
        try {
            for (Class<?> type : List.of(
                    LiveSpan.class,
                    ManualSpans.class,
                    SpanLink.class,
                    ThreadState.class,
                    KeyTable.class,
                    Bytes.class)) {
                MethodHandles.lookup().ensureInitialized(type);
            }
        } catch (IllegalAccessException e) {
            throw new LinkageError(e.getMessage(), e);
        }
        StackOverflowError sample = new StackOverflowError("");
        Values.copy("sample", List.of(sample, List.copyOf(Throwables.stackLines(sample))));
        Clock.epochNanos();
    }
}
