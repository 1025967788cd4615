package dev.telltale.internal.agent;

import dev.telltale.internal.extension.ConsoleSession;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;

/**
 * What is to be undone when a console goes. A connection can outlive the agent, so it is given a task of the JDK's, which
 * lets go of the agent's code when it is cancelled.
 */
final class SessionEnds {
    private final Set<FutureTask<Boolean>> waiting = ConcurrentHashMap.newKeySet();

    void add(ConsoleSession session, Runnable action) {
        waiting.removeIf(FutureTask::isDone);
        FutureTask<Boolean> task = new FutureTask<>(action, true);
        waiting.add(task);
        session.onClose(task);
    }

    void cancel() {
        waiting.forEach(task -> task.cancel(false));
        waiting.clear();
    }
}
