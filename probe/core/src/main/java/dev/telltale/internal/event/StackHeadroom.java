package dev.telltale.internal.event;

import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.protocol.Bytes;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.ManualSpans;
import dev.telltale.internal.stream.Clock;
import dev.telltale.internal.stream.KeyTable;
import dev.telltale.internal.value.Throwables;
import dev.telltale.internal.value.Values;
import java.lang.invoke.MethodHandles;
import java.util.List;

/** Keeps the probe working in a program that is running out of stack. */
public final class StackHeadroom {
    private static final int FRAMES = 1_000;

    private static boolean prepared;

    private StackHeadroom() {}

    /** Whether this thread has stack to spare. If not, an overflow in a handler is the program's fault. */
    public static boolean isAmple() {
        try {
            return descend(FRAMES) == FRAMES;
        } catch (StackOverflowError exhausted) {
            return false;
        }
    }

    /**
     * Initialises what emitting uses, before anything is switched on. The first failure may come with no stack left, and a
     * class whose initialiser overflows is lost for good. It runs under the registry's lock.
     */
    static void prepare() {
        if (prepared) {
            return;
        }
        prepared = true;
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

    private static int descend(int frames) {
        return frames == 0 ? 0 : 1 + descend(frames - 1);
    }
}
