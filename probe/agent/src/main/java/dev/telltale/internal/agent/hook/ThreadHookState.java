package dev.telltale.internal.agent.hook;

import org.jspecify.annotations.Nullable;

/**
 * What the agent keeps for each thread. It is a plain array that is empty between calls, so an idle thread does not keep
 * the agent's class loader alive.
 */
public final class ThreadHookState {
    /** Set while the agent's own code runs, so that the traced methods which it calls make no spans. */
    public static final int BUSY = 0;
    /** The innermost traced call. */
    public static final int CALLER = 1;
    /** The places from here on are handed out by {@link ThreadSlot}. */
    static final int FIRST_FREE = 2;

    /** Long enough that two threads' slots never share a cache line. */
    static final int LENGTH = 16;

    private static final ThreadLocal<@Nullable Object[]> STATE = new ThreadLocal<>();
    private static volatile @Nullable String fault;

    private ThreadHookState() {}

    /** This calls no method that can be woven. */
    public static @Nullable Object[] thread() {
        @Nullable Object[] state = STATE.get();
        if (state == null) {
            state = new Object[LENGTH];
            String name = Thread.currentThread().getName();
            // Spans of the probe's own threads would feed on themselves.
            if (name.equals("telltale") || name.equals("telltale-commands") || name.equals("telltale-agent")) {
                state[BUSY] = state;
            }
            STATE.set(state);
        }
        return state;
    }

    /** Notes an error that was kept from the program. Running out of stack or memory is not the agent's fault, and is ignored. */
    public static void report(Throwable thrown) {
        if (!(thrown instanceof VirtualMachineError) && fault == null) {
            fault = describe(thrown);
        }
    }

    static String describe(Throwable thrown) {
        StackTraceElement[] stack = thrown.getStackTrace();
        return thrown.getClass().getName() + (stack.length == 0 ? "" : " at " + stack[0]);
    }

    /** The first error that was reported. */
    public static @Nullable String fault() {
        return fault;
    }
}
