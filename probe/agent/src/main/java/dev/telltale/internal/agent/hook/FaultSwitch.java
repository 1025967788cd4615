package dev.telltale.internal.agent.hook;

import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Turns a group of hooks off at the first error in any of them. Calls that have begun still get their exit hook. */
public final class FaultSwitch {
    private static final int MAX_REASON = 300;

    private final AtomicReference<@Nullable String> fault = new AtomicReference<>();
    private final Runnable onFault;

    /** The action runs once, on whichever thread met the error, so it must not wait. */
    public FaultSwitch(Runnable onFault) {
        this.onFault = onFault;
    }

    /** Why the hooks are off, or null while they are on. */
    public @Nullable String fault() {
        return fault.get();
    }

    /** Running out of stack or memory is not a fault of the hooks, and is ignored. */
    public void report(Throwable thrown) {
        Throwable cause =
                thrown instanceof InvocationTargetException && thrown.getCause() != null ? thrown.getCause() : thrown;
        if (cause instanceof VirtualMachineError) {
            return;
        }
        boolean missing = thrown instanceof NoSuchMethodException || thrown instanceof NoSuchFieldException;
        // Other messages can hold the program's data.
        switchOff(
                missing
                        ? "this version of the library is not supported: " + thrown.getMessage()
                        : ThreadHookState.describe(cause));
    }

    public void switchOff(String reason) {
        if (fault.compareAndSet(null, reason.substring(0, Math.min(reason.length(), MAX_REASON)))) {
            onFault.run();
        }
    }

    /** Runs the agent's own code inside a callback of the program, as a hook would run. */
    public void run(Runnable action) {
        guard((thread, result, error) -> action.run()).accept(null, null);
    }

    /** The same hook, with its errors reported here. Use it for every callback that runs after the woven call. */
    public ExitHook guard(ExitHook hook) {
        return (thread, result, error) -> {
            try {
                hook.exit(thread, result, error);
            } catch (Throwable thrown) {
                report(thrown);
            }
        };
    }
}
