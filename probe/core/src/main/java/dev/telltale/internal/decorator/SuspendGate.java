package dev.telltale.internal.decorator;

import dev.telltale.internal.woven.KotlinContinuations;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stands between one call of a decorated suspend function and its caller. Advice is plain code that cannot suspend, so
 * it must pass a suspension on. The gate makes sure that the caller gets exactly one outcome, whatever the advice does.
 */
final class SuspendGate {
    private final Decoration<?> decoration;
    private final KotlinContinuations continuations;
    private final Object caller;

    private volatile @Nullable Consumer<@Nullable Object> onLateResult;
    private boolean suspended;
    /** Whether the advice has returned the marker, so that the caller is waiting to be resumed. */
    private boolean open;

    private boolean hasEarlyOutcome;
    private @Nullable Object earlyOutcome;

    SuspendGate(Decoration<?> decoration, KotlinContinuations continuations, Object caller) {
        this.decoration = decoration;
        this.continuations = continuations;
        this.caller = caller;
    }

    /** Runs the next decorator or the body. The arguments do not include a continuation. */
    @Nullable
    Object proceed(@Nullable Object target, @Nullable Object[] arguments) throws Throwable {
        if (hasSuspended()) {
            throw misuse("proceeded again after the function had suspended");
        }
        @Nullable Object[] all = Arrays.copyOf(arguments, arguments.length + 1, Object[].class);
        all[arguments.length] = continuations.withListener(caller, this::resumed);
        Object result = decoration.proceed(target, all);
        if (isMarker(result)) {
            markSuspended();
        }
        return result;
    }

    boolean isMarker(@Nullable Object result) {
        return result == continuations.suspendedMarker();
    }

    /** Gives the listener the function's result, if that comes after a suspension. */
    void onLateResult(Consumer<@Nullable Object> listener) {
        onLateResult = listener;
    }

    /** Returns the marker, and gives the value to the caller as if the function had suspended. */
    synchronized Object suspendWith(@Nullable Object value) {
        suspended = true;
        hasEarlyOutcome = true;
        earlyOutcome = value;
        return continuations.suspendedMarker();
    }

    /** Checks what the advice returned, and lets the outcome through to the caller. */
    void adviceReturned(@Nullable Object result) throws Throwable {
        Object outcome;
        synchronized (this) {
            if (suspended != isMarker(result)) {
                throw misuse(
                        suspended
                                ? "replaced the result while the function was suspended"
                                : "returned the marker of another call");
            }
            open = suspended;
            if (!open || !hasEarlyOutcome) {
                return;
            }
            outcome = earlyOutcome;
        }
        continuations.resume(caller, outcome);
    }

    private @Nullable Object resumed(@Nullable Object outcome) {
        try {
            Consumer<@Nullable Object> listener = onLateResult;
            if (listener != null && continuations.failureOf(outcome) == null) {
                listener.accept(outcome);
            }
        } catch (Throwable listenerFailed) {
            // The caller must still be resumed.
        }
        synchronized (this) {
            if (open) {
                return outcome;
            }
            hasEarlyOutcome = true;
            earlyOutcome = outcome;
            return continuations.suspendedMarker();
        }
    }

    private synchronized boolean hasSuspended() {
        return suspended;
    }

    private synchronized void markSuspended() {
        suspended = true;
    }

    private IllegalStateException misuse(String what) {
        return new IllegalStateException(
                "The advice of @" + decoration.annotation.annotationType().getSimpleName()
                        + " on the suspend function " + decoration.name() + " " + what
                        + ". Advice cannot wait for a suspend function: end it with \"return call.proceed()\".");
    }
}
