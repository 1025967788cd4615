package dev.telltale.internal.agent.reactive;

import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.extension.ExitActions;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Reactive work that has not ended. A timer inspects it a few times a second, and runs only while there is any. */
public final class OpenWork {
    /** Both methods are called on the agent's threads. */
    public interface Item {
        void inspect(long nowNanos);

        /** The agent stops. End the span, and leave nothing of the agent's in the program's objects. */
        void abandon();
    }

    private static final int MAX_ITEMS = 100_000;
    private static final long PERIOD_MILLIS = 250;

    private static final Set<Item> OPEN = ConcurrentHashMap.newKeySet();
    private static final AtomicBoolean SCHEDULED = new AtomicBoolean();
    private static volatile @Nullable ScheduledExecutorService timer;
    private static volatile boolean full;

    private OpenWork() {}

    /** Call it when the agent starts. Returns what to run when it stops. */
    public static Runnable install(ScheduledExecutorService agentTimer) {
        timer = agentTimer;
        ReactiveScopes.ENTRANCE.set(ReactiveScopes::enter);
        Runnable removeExitAction = ExitActions.add(() -> inspect(System.nanoTime() + TimeUnit.HOURS.toNanos(1)));
        return () -> {
            timer = null;
            ReactiveScopes.ENTRANCE.set(null);
            removeExitAction.run();
            OPEN.forEach(Item::abandon);
            OPEN.clear();
        };
    }

    /** Whether there is room for more, and the agent has not stopped. */
    public static boolean accepts() {
        return !full && timer != null;
    }

    /** Returns false, and adds nothing, unless it {@link #accepts} more. */
    public static boolean add(Item item) {
        if (full) {
            return false;
        }
        OPEN.add(item);
        if (timer == null) {
            OPEN.remove(item);
            return false;
        }
        schedule();
        return true;
    }

    public static void remove(Item item) {
        OPEN.remove(item);
    }

    private static void schedule() {
        ScheduledExecutorService running = timer;
        if (running != null && !SCHEDULED.get() && SCHEDULED.compareAndSet(false, true)) {
            running.schedule(OpenWork::onTimer, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private static void inspect(long nowNanos) {
        try {
            OPEN.forEach(item -> item.inspect(nowNanos));
        } catch (RuntimeException thrown) {
            ThreadHookState.report(thrown);
        }
    }

    private static void onTimer() {
        try {
            inspect(System.nanoTime());
        } finally {
            full = OPEN.size() >= MAX_ITEMS;
            SCHEDULED.set(false);
            if (!OPEN.isEmpty()) {
                schedule();
            }
        }
    }
}
