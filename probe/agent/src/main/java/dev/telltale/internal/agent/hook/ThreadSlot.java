package dev.telltale.internal.agent.hook;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One value for each thread, kept in the array that hooks are given. Keep the slot in a static field. Set it to null
 * when the woven call ends, or an idle thread keeps the agent's class loader alive.
 */
public final class ThreadSlot<T> {
    private static final AtomicInteger NEXT = new AtomicInteger(ThreadHookState.FIRST_FREE);
    /** The last place of the array holds a second array, for slots that do not fit in the first. */
    private static final int OVERFLOW = ThreadHookState.LENGTH - 1;

    private final int index = NEXT.getAndIncrement();

    @SuppressWarnings("unchecked")
    public @Nullable T get(@Nullable Object[] thread) {
        if (index < OVERFLOW) {
            return (T) thread[index];
        }
        return thread[OVERFLOW] instanceof Object[] more && index - OVERFLOW < more.length
                ? (T) more[index - OVERFLOW]
                : null;
    }

    public void set(@Nullable Object[] thread, @Nullable T value) {
        if (index < OVERFLOW) {
            thread[index] = value;
            return;
        }
        @Nullable Object[] more = thread[OVERFLOW] instanceof Object[] known ? known : new Object[0];
        if (index - OVERFLOW >= more.length) {
            more = Arrays.copyOf(more, NEXT.get() - OVERFLOW);
            thread[OVERFLOW] = more;
        }
        more[index - OVERFLOW] = value;
    }
}
