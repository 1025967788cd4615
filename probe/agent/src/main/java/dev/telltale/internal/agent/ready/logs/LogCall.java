package dev.telltale.internal.agent.ready.logs;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadSlot;
import java.lang.reflect.InvocationTargetException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One record on its way through a logging library, on the thread that logs it. The event is emitted when the library has
 * finished. By then it has usually formatted the message, and that text is used, so no {@code toString} runs again.
 */
abstract class LogCall implements ExitHook {
    private static final ThreadSlot<LogCall> CURRENT = new ThreadSlot<>();

    /** The library's object for the record or its message. */
    private final Object source;

    private final LogEvents events;
    private final LogLevel level;
    private final boolean admitted;
    private @Nullable LogCall outer;
    private @Nullable String formatted;
    private boolean formatting;
    private boolean passedOn;

    LogCall(LogEvents events, Object source, LogLevel level) {
        this.events = events;
        this.source = source;
        this.level = level;
        this.admitted = events.hasRoom(level);
    }

    /** Whether the thread is already logging this object, as when one woven method calls another. */
    static boolean isLogging(@Nullable Object[] thread, Object source) {
        LogCall call = CURRENT.get(thread);
        return call != null && call.source == source;
    }

    /**
     * For the entry of a library's method that formats a message.
     *
     * @param text finds the message at the exit, given the method's result
     */
    static @Nullable ExitHook formats(
            @Nullable Object[] thread, @Nullable Object source, Function<@Nullable Object, @Nullable String> text) {
        LogCall call = CURRENT.get(thread);
        if (call == null || call.source != source || call.formatting) {
            return null;
        }
        call.formatting = true;
        return (same, result, error) -> {
            call.formatting = false;
            if (call.formatted == null) {
                call.formatted = error != null || !call.admitted ? "" : text.apply(result);
            }
        };
    }

    /** Makes this the thread's current call. An entry hook does this last, and returns the result. */
    final ExitHook begin(@Nullable Object[] thread) {
        LogCall enclosing = CURRENT.get(thread);
        // A bridge is passing the outer record on. A toString that logs makes a record of its own.
        if (enclosing != null && enclosing.getClass() != getClass() && !enclosing.formatting) {
            enclosing.passedOn = true;
        }
        outer = enclosing;
        CURRENT.set(thread, this);
        return this;
    }

    @Override
    public final void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable failure)
            throws ReflectiveOperationException {
        CURRENT.set(thread, outer);
        if (passedOn || (formatted == null && !wasAccepted())) {
            return;
        }
        if (admitted) {
            events.emit(thread, level, logger(), formatted != null ? formatted : readableMessage(), error());
        } else {
            events.drop(thread, level, error());
        }
    }

    private @Nullable Object readableMessage() throws ReflectiveOperationException {
        try {
            return message();
        } catch (InvocationTargetException programsOwnFault) {
            return "<the message could not be formatted>";
        }
    }

    /** Whether the library let the record through. Asked only if it was not seen to format the message. */
    boolean wasAccepted() {
        return true;
    }

    abstract @Nullable Object logger() throws ReflectiveOperationException;

    /** Asked only if the library was not seen to format the message. */
    abstract @Nullable Object message() throws ReflectiveOperationException;

    abstract @Nullable Throwable error() throws ReflectiveOperationException;
}
