package dev.telltale.internal.agent;

import dev.telltale.internal.extension.ConsoleSession;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;

/**
 * The actions to run when a console disconnects. A connection can outlive the agent, so each action is wrapped in a
 * {@link FutureTask}, which drops its reference to the agent's code when it is cancelled.
 */
final class SessionCleanups {
    private final Set<FutureTask<Boolean>> pending = ConcurrentHashMap.newKeySet();

    void add(ConsoleSession session, Runnable action) {
        pending.removeIf(FutureTask::isDone);
        FutureTask<Boolean> task = new FutureTask<>(action, true);
        pending.add(task);
        session.onClose(task);
    }

    void cancel() {
        pending.forEach(task -> task.cancel(false));
        pending.clear();
    }
}
