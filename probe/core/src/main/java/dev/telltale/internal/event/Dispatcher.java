package dev.telltale.internal.event;

import dev.telltale.internal.context.ThreadState;
import org.jspecify.annotations.Nullable;

/** Calls an event's handlers on the emitting thread, and keeps their failures from the program. It takes no lock. */
public final class Dispatcher {
    private static final int MAX_DEPTH = 16;
    private static final int SPARE_FRAMES = 1_000;

    private Dispatcher() {}

    public static void dispatch(EmittedEvent event, @Nullable Object[] thread) {
        HandlerInvoker[] handlers = event.handle().handlers();
        if (handlers.length == 0) {
            return;
        }
        int[] numbers = ThreadState.numbers(thread);
        int depth = numbers[ThreadState.HANDLER_DEPTH];
        if (depth >= MAX_DEPTH) {
            // The handler that emitted this event fails when it returns, because emit() must not throw.
            numbers[ThreadState.LOOPED] = 1;
            return;
        }
        numbers[ThreadState.HANDLER_DEPTH] = depth + 1;
        try {
            for (HandlerInvoker handler : handlers) {
                if (handler.isEnabled()) {
                    call(handler, event, numbers, depth);
                }
            }
        } finally {
            numbers[ThreadState.HANDLER_DEPTH] = depth;
        }
    }

    private static void call(HandlerInvoker handler, EmittedEvent event, int[] numbers, int depth) {
        try {
            handler.call(event, numbers);
            if (numbers[ThreadState.LOOPED] != 0) {
                throw new IllegalStateException("It emitted an event " + MAX_DEPTH
                        + " calls deep in handlers, so it handles what it emits. Narrow its pattern.");
            }
        } catch (Throwable thrown) {
            numbers[ThreadState.LOOPED] = 0;
            if (thrown instanceof StackOverflowError && !hasSpareStack()) {
                return;
            }
            if (thrown instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            // Reset the depth, so that handlers of the failure event run. This cannot loop: a handler fails only once.
            numbers[ThreadState.HANDLER_DEPTH] = 0;
            handler.reportFailure(event.name(), thrown);
            numbers[ThreadState.HANDLER_DEPTH] = depth + 1;
        }
    }

    /** If the stack was almost full before the handler ran, an overflow is the program's fault and not the handler's. */
    private static boolean hasSpareStack() {
        try {
            return descend(SPARE_FRAMES) == SPARE_FRAMES;
        } catch (StackOverflowError exhausted) {
            return false;
        }
    }

    private static int descend(int frames) {
        return frames == 0 ? 0 : 1 + descend(frames - 1);
    }
}
